// Finds Linux's DVB adapters, and follows them as they are plugged in and out.
#pragma once

#include "base/error.h"

// `which` is "auto", "ADAPTER" or "ADAPTER.FRONTEND". For "auto" it is no failure that there is none yet, nor that one
// cannot be used while another can.
void linux_tuners_add(const char *which, Error *error);
