// Finds Linux's DVB adapters, and follows them as they are plugged in and out.
#pragma once

#include "base/error.h"

// `which` is "auto", "ADAPTER" or "ADAPTER.FRONTEND". After a failure "auto" still uses the adapters that it can,
// and those that come later.
void linux_tuners_add(const char *which, Error *error);
