// The Linux picture and sound. Each runs on a thread of its own, and fails as unsupported in a daemon that was built
// without its library.
#pragma once

#include "base/error.h"

// Shows the screen on a DRM card, or with NULL on the first that has a display. Call it after display_init.
// A card with nothing plugged in is no failure: the picture comes when a display does.
void kms_open(const char *path, Error *error);
// Plays the speaker on an ALSA device, such as "default" or "plughw:0".
void alsa_open(const char *name, Error *error);
