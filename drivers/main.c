// The driver daemon: builds the devices that its arguments name, and serves them until told to stop.
#include "ci/fake/bay.h"
#include "ci/fake/methods.h"
#include "ci/slot.h"
#include "demux/demux.h"
#include "demux/sink.h"
#include "player/player.h"
#include "power/fake.h"
#include "power/power.h"
#include "rpc/connection.h"
#include "rpc/hello.h"
#include "rpc/listener.h"
#include "tuner/air/air.h"
#include "tuner/fake.h"
#include "video/display.h"
#include "video/monitor.h"
#include "video/speaker.h"

#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

static const char USAGE[] = "Usage: yagi-drivers --listen unix:PATH|tcp:[HOST:]PORT [OPTION...]\n"
                            "  --lock-ms N           lock time of the fake tuners that follow (100)\n"
                            "  --fake-tuner SYSTEMS  adds a fake tuner, such as dvb-t,dvb-t2\n"
                            "  --decoders N          number of decoders (1)\n"
                            "  --slots N             number of CI slots (0)\n"
                            "  --width N --height N  size of the display (1280 by 720)\n"
                            "  --supervised          exit when standard input ends\n"
                            "  --check-codecs        exit 0 if the codec module loads\n";

typedef struct {
  const char *address;
  int lock_time_ms, decoders, slots, width, height;
  bool is_supervised;
} Options;

static int number_option(const char *name, int min, int max, Error *error) {
  char *end;
  long number = strtol(optarg, &end, 10);
  if (end == optarg || *end || number < min || number > max)
    fail(error, ERROR_INVALID_ARGUMENT, "--%s takes a number from %d to %d", name, min, max);
  return number;
}

static Options read_options(int count, char **arguments, Error *error) {
  static const struct option KNOWN[] = {{"listen", 1, 0, 'l'},
                                        {"lock-ms", 1, 0, 'k'},
                                        {"fake-tuner", 1, 0, 't'},
                                        {"decoders", 1, 0, 'd'},
                                        {"slots", 1, 0, 's'},
                                        {"width", 1, 0, 'x'},
                                        {"height", 1, 0, 'y'},
                                        {"supervised", 0, 0, 'p'},
                                        {"check-codecs", 0, 0, 'c'},
                                        {"help", 0, 0, 'h'},
                                        {0}};
  Options options = {.address = "", .lock_time_ms = 100, .decoders = 1, .width = 1280, .height = 720};
  for (int option; (option = getopt_long(count, arguments, "", KNOWN, NULL)) != -1;) {
    switch (option) {
    case 'l': options.address = optarg; break;
    case 'k': options.lock_time_ms = number_option("lock-ms", 0, 60000, error); break;
    case 't': fake_tuner_add(optarg, options.lock_time_ms, error); break;
    case 'd': options.decoders = number_option("decoders", 1, MAX_DECODERS, error); break;
    case 's': options.slots = number_option("slots", 0, MAX_SLOTS, error); break;
    case 'x': options.width = number_option("width", 16, MAX_DISPLAY_SIDE, error); break;
    case 'y': options.height = number_option("height", 16, MAX_DISPLAY_SIDE, error); break;
    case 'p': options.is_supervised = true; break;
    case 'c':
      if (!codecs()) fprintf(stderr, "%s\n", codecs_failure());
      exit(!codecs());
    default: fputs(USAGE, option == 'h' ? stdout : stderr); exit(option == 'h' ? 0 : 2);
    }
  }
  return options;
}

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
  static const Method *const TABLES[] = {HELLO_METHODS,   TUNER_METHODS,   FAKE_TUNER_METHODS, AIR_METHODS,
                                         SLOT_METHODS,    DEMUX_METHODS,   TAPE_METHODS,       DECODER_METHODS,
                                         DISPLAY_METHODS, SPEAKER_METHODS, MONITOR_METHODS,    CAM_METHODS,
                                         PLAYER_METHODS,  POWER_METHODS};
  Error error = {0};
  loop_init();
  Options options = read_options(count, arguments, &error);
  watch_for_the_end(options.is_supervised);
  if (!error.code) listener_open(options.address, &error);
  if (error.code) {
    fprintf(stderr, "yagi-drivers: %s\n", error.message);
    return error.code == ERROR_IO ? 1 : 2;
  }
  codecs_load_in_background();
  display_init(options.width, options.height);
  decoder_init(options.decoders);
  player_init();
  power_init(&FAKE_POWER_DEVICE);
  slot_init(options.slots, &FAKE_CA_DEVICE);
  for (size_t i = 0; i < COUNT(TABLES); i++) rpc_register(TABLES[i]);

  loop_run();
  demux_close_all();
  listener_close();
  _exit(0); // Decoding threads may be running, so libraries' destructors must not.
}
