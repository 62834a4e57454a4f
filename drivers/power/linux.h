// Suspend to RAM (Documentation/admin-guide/pm/sleep-states.rst), the real-time clock and the hardware watchdog.
// Whatever a board lacks is left to the fake, so that it stays awake in the dark and misses no recording.
#pragma once

#include "base/error.h"
#include "power/device.h"

void linux_power_use_suspend(Error *error);
void linux_power_use_watchdog(const char *path, Error *error);

extern const PowerDevice LINUX_POWER_DEVICE;
