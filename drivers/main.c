// The driver daemon: builds the devices that its arguments name, and serves them until told to stop.
#include "ci/fake/bay.h"
#include "ci/fake/methods.h"
#include "ci/slot.h"
#include "demux/demux.h"
#include "demux/sink.h"
#include "input/fake.h"
#include "options.h"
#include "passthrough/fake.h"
#include "player/player.h"
#include "power/power.h"
#include "rpc/connection.h"
#include "rpc/hello.h"
#include "rpc/listener.h"
#include "second_display/fake.h"
#include "tuner/air/air.h"
#include "tuner/fake.h"
#include "video/display.h"
#include "video/monitor.h"
#include "video/speaker.h"

#include <signal.h>
#include <stdio.h>
#include <sys/signalfd.h>
#include <unistd.h>

static void quit(UNUSED void *context, UNUSED short events) { loop_quit(); }

// Called before any thread starts, so that each inherits the blocked signals.
static void watch_for_the_end(bool is_supervised) {
  static Watch signals = {.reads = true, .ready = quit},
               supervisor = {.fd = STDIN_FILENO, .reads = true, .ready = quit};
  sigset_t endings;
  sigemptyset(&endings);
  sigaddset(&endings, SIGINT);
  sigaddset(&endings, SIGTERM);
  sigprocmask(SIG_BLOCK, &endings, NULL);
  signal(SIGPIPE, SIG_IGN);
  signals.fd = signalfd(-1, &endings, SFD_CLOEXEC);
  watch_start(&signals);
  if (is_supervised) // However the host dies, the kernel closes its end of this pipe.
    watch_start(&supervisor);
}

int main(int count, char **arguments) {
  static const Method *const TABLES[] = {HELLO_METHODS,   TUNER_METHODS,      FAKE_TUNER_METHODS,  AIR_METHODS,
                                         SLOT_METHODS,    DEMUX_METHODS,      TAPE_METHODS,        DECODER_METHODS,
                                         DISPLAY_METHODS, SPEAKER_METHODS,    MONITOR_METHODS,     PLAYER_METHODS,
                                         POWER_METHODS,   FAKE_INPUT_METHODS, PASSTHROUGH_METHODS, DELAY_METHODS};
  Error error = {0};
  loop_init();
  Options options = options_read(count, arguments, &error);
  watch_for_the_end(options.is_supervised);
  if (!error.code) display_init(options.width, options.height);
  if (!error.code) options_open_devices(&options, &error);
  if (!error.code && options.only_checks) _exit(0);
  if (!error.code) listener_open(options.address, &error);
  if (error.code) {
    fprintf(stderr, "yagi-drivers: %s\n", error.message);
    return error.code == ERROR_INVALID_ARGUMENT || error.code == ERROR_LIMIT ? 2 : 1;
  }
  codecs_load_in_background();
  decoder_init(options.decoders);
  player_init();
  power_init(options.power);
  slot_init(options.slots, options.ca);
  for (size_t i = 0; i < COUNT(TABLES); i++) rpc_register(TABLES[i]);
  if (options.ca == &FAKE_CA_DEVICE) rpc_register(CAM_METHODS);
  if (second_display_exists()) rpc_register(SECOND_DISPLAY_METHODS);

  loop_run();
  demux_close_all();
  options.power->feed_watchdog(0);
  listener_close();
  _exit(0); // Decoding threads may be running, so libraries' destructors must not.
}
