// A Linux adapter as a tuner: the half of it that runs on the loop.
#pragma once

#include "tuner/linux/adapter.h"
#include "tuner/tuner.h"

// An adapter takes the place of an unplugged one that received the same, for its number may differ each time.
// Otherwise it is a new tuner. NULL on failure.
Tuner *receiver_plug(const Adapter *adapter, Error *error);
