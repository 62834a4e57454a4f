// A board that only pretends to sleep: its processes and its monotonic clock run on.
#pragma once

#include "power/device.h"

extern const PowerDevice FAKE_POWER_DEVICE;
