// Opening the kernel's devices, so that every back end explains a failure in the same words.
#pragma once

#include "base/error.h"

#include <stdbool.h>

// What stands before /dev and /sys: "", unless YAGI_DEVICE_ROOT names a made-up tree.
const char *device_root(void);

// Opens `path` under device_root(), with O_CLOEXEC. On failure gives -1, keeps errno, and calls device_fail.
int device_open(const char *path, int flags, Error *error);

// For a device that must not be opened idly. Fails as device_open does.
bool device_is_writable(const char *path, Error *error);

// Names the device, the cause of the errno `number` (missing, busy, forbidden) and the remedy.
void device_fail(const char *path, int number, Error *error);

// Tells the user of a failure that the TV carries on after, once however often it recurs. Clears the error.
void device_warn(Error *error);
