// Linux's CA device, where it offers the link layer. Untried on a kernel, which has no virtual one.
#pragma once

#include "base/error.h"
#include "ci/device.h"

// `which` is "auto" or a path. Gives the number of slots, which for "auto" may be 0.
int linux_ca_open(const char *which, Error *error);

extern const CaDevice LINUX_CA_DEVICE;
