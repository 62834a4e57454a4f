// The daemon's arguments, and the devices that they ask for.
#pragma once

#include "base/error.h"
#include "ci/device.h"
#include "power/device.h"

enum { MAX_DEVICE_REQUESTS = 64 };

typedef struct {
  int option;
  const char *which;
} DeviceRequest;

typedef struct {
  const char *address;
  int lock_time_ms, decoders, slots, width, height;
  bool is_supervised, only_checks;
  DeviceRequest requests[MAX_DEVICE_REQUESTS];
  int request_count;
  const CaDevice *ca;
  const PowerDevice *power;
} Options;

// Adds the fake tuners, but opens none of the kernel's devices.
Options options_read(int count, char **arguments, Error *error);
// A device that is named and will not open is an error. One left to "auto" is a warning, and is done without.
void options_open_devices(Options *options, Error *error);
