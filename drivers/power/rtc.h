// The wake-up alarm of the real-time clock (Documentation/admin-guide/rtc.rst).
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

// Leaves any alarm as it is.
bool rtc_has_alarm(Error *error);
// As PowerDevice's set_alarm. False if it could not be set.
bool rtc_set_alarm(int64_t delay_us, Error *error);
