// A tuner that receives the fake air.
#pragma once

#include "rpc/call.h"

void fake_tuner_add(const char *systems, int lock_time_ms, Error *error);

extern const Method FAKE_TUNER_METHODS[];
