#include "options.h"

#include "base/device.h"
#include "ci/fake/bay.h"
#include "ci/linux.h"
#include "input/evdev.h"
#include "passthrough/fake.h"
#include "power/fake.h"
#include "power/linux.h"
#include "second_display/fake.h"
#include "tuner/fake.h"
#include "tuner/linux/discovery.h"
#include "video/display.h"
#include "video/outputs.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] = "Usage: yagi-drivers --listen unix:PATH|tcp:[HOST:]PORT [OPTION...]\n"
                            "  --lock-ms N           lock time of the fake tuners that follow (100)\n"
                            "  --fake-tuner SYSTEMS  adds a fake tuner, such as dvb-t,dvb-t2\n"
                            "  --fake-port NAME      adds a fake pass-through port, such as hdmi1\n"
                            "  --fake-display WHICH  adds a fake second display, such as Monitor:1280x720\n"
                            "  --decoders N          number of decoders (1)\n"
                            "  --slots N             number of fake CI slots (0)\n"
                            "  --width N --height N  size of the display (1280 by 720)\n"
                            "  --supervised          exit when standard input ends\n"
                            "  --check-codecs        exit 0 if the codec module loads\n"
                            "The kernel's devices. DEVICE is a path, or auto to use what there is.\n"
                            "  --linux-tuner WHICH   adds tuners: auto, or ADAPTER[.FRONTEND]\n"
                            "  --linux-ca DEVICE     CI slots\n"
                            "  --kms DEVICE          the display\n"
                            "  --alsa NAME           sound: auto, or a name that aplay -L lists\n"
                            "  --hardware-decoding   use V4L2 decoders where there are any\n"
                            "  --evdev DEVICE        adds a remote control or keyboard\n"
                            "  --linux-power         suspend, and wake by the real-time clock\n"
                            "  --watchdog DEVICE     the hardware watchdog\n"
                            "  --check-devices       try these, tell what is wrong, and exit\n";

enum { LINUX_TUNER = 256, LINUX_CA, KMS, ALSA, HARDWARE_DECODING, EVDEV, LINUX_POWER, WATCHDOG };

static const struct option KNOWN[] = {{"listen", 1, 0, 'l'},        {"lock-ms", 1, 0, 'k'},
                                      {"fake-tuner", 1, 0, 't'},    {"decoders", 1, 0, 'd'},
                                      {"slots", 1, 0, 's'},         {"width", 1, 0, 'x'},
                                      {"height", 1, 0, 'y'},        {"supervised", 0, 0, 'p'},
                                      {"check-codecs", 0, 0, 'c'},  {"check-devices", 0, 0, 'v'},
                                      {"help", 0, 0, 'h'},          {"linux-tuner", 1, 0, LINUX_TUNER},
                                      {"linux-ca", 1, 0, LINUX_CA}, {"kms", 1, 0, KMS},
                                      {"alsa", 1, 0, ALSA},         {"hardware-decoding", 0, 0, HARDWARE_DECODING},
                                      {"evdev", 1, 0, EVDEV},       {"linux-power", 0, 0, LINUX_POWER},
                                      {"watchdog", 1, 0, WATCHDOG}, {"fake-port", 1, 0, 'i'},
                                      {"fake-display", 1, 0, 'o'},  {0}};

static int number_option(const char *name, int min, int max, Error *error) {
  char *end;
  long number = strtol(optarg, &end, 10);
  if (end == optarg || *end || number < min || number > max)
    fail(error, ERROR_INVALID_ARGUMENT, "--%s takes a number from %d to %d", name, min, max);
  return number;
}

static void request_device(Options *options, int option, Error *error) {
  if (options->request_count == MAX_DEVICE_REQUESTS)
    fail(error, ERROR_INVALID_ARGUMENT, "at most %d devices can be asked for", MAX_DEVICE_REQUESTS);
  else
    options->requests[options->request_count++] = (DeviceRequest){option, optarg ? optarg : "auto"};
}

Options options_read(int count, char **arguments, Error *error) {
  Options options = {.address = "",
                     .lock_time_ms = 100,
                     .decoders = 1,
                     .width = 1280,
                     .height = 720,
                     .ca = &FAKE_CA_DEVICE,
                     .power = &FAKE_POWER_DEVICE};
  for (int option; (option = getopt_long(count, arguments, "", KNOWN, NULL)) != -1;) {
    switch (option) {
    case 'l': options.address = optarg; break;
    case 'k': options.lock_time_ms = number_option("lock-ms", 0, 60000, error); break;
    case 't': fake_tuner_add(optarg, options.lock_time_ms, error); break;
    case 'i': passthrough_add(optarg, error); break;
    case 'o': second_display_add(optarg, error); break;
    case 'd': options.decoders = number_option("decoders", 1, MAX_DECODERS, error); break;
    case 's': options.slots = number_option("slots", 0, MAX_SLOTS, error); break;
    case 'x': options.width = number_option("width", 16, MAX_DISPLAY_SIDE, error); break;
    case 'y': options.height = number_option("height", 16, MAX_DISPLAY_SIDE, error); break;
    case 'p': options.is_supervised = true; break;
    case 'v': options.only_checks = true; break;
    case 'c':
      if (!codecs()) fprintf(stderr, "%s\n", codecs_failure());
      exit(!codecs());
    case 'h': fputs(USAGE, stdout); exit(0);
    case '?': fputs(USAGE, stderr); exit(2);
    default: request_device(&options, option, error);
    }
  }
  return options;
}

static void use_linux_ca(Options *options, const char *which, Error *error) {
  int slots = linux_ca_open(which, error);
  if (!slots) return;
  options->slots = slots;
  options->ca = &LINUX_CA_DEVICE;
}

static void open_device(Options *options, DeviceRequest request, bool is_auto, Error *error) {
  switch (request.option) {
  case LINUX_TUNER: linux_tuners_add(request.which, error); break;
  case LINUX_CA: use_linux_ca(options, request.which, error); break;
  case EVDEV: is_auto ? evdev_discover(error) : evdev_add(request.which, error); break;
  case KMS: kms_open(is_auto ? NULL : request.which, error); break;
  case ALSA: alsa_open(is_auto ? "default" : request.which, error); break;
  case HARDWARE_DECODING: codecs_prefer_hardware(); break;
  case LINUX_POWER:
    options->power = &LINUX_POWER_DEVICE;
    linux_power_use_suspend(error);
    break;
  case WATCHDOG:
    options->power = &LINUX_POWER_DEVICE;
    linux_power_use_watchdog(is_auto ? "/dev/watchdog" : request.which, error);
    break;
  }
}

void options_open_devices(Options *options, Error *error) {
  for (int i = 0; i < options->request_count && !error->code; i++) {
    bool is_auto = !strcmp(options->requests[i].which, "auto");
    open_device(options, options->requests[i], is_auto, error);
    if (is_auto) device_warn(error);
  }
}
