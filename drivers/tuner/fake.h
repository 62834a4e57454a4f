// A tuner that receives the fake air.
#pragma once

#include "base/error.h"

void fake_tuner_add(const char *systems, int lock_time_ms, Error *error);
