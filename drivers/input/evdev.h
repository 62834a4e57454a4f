// Keys from the kernel's event devices, which may come and go (Documentation/input/event-codes.rst).
#pragma once

#include "base/error.h"

// Takes this device for the TV alone, and again whenever it is plugged back in. `path` must last.
void evdev_add(const char *path, Error *error);
// Listens to every device that has keys, now or later, and leaves other programs hearing them too.
void evdev_discover(Error *error);
