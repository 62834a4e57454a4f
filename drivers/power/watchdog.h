// The hardware watchdog (Documentation/watchdog/watchdog-api.rst).
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

// Opening a watchdog starts it, so this only checks that it could be opened. `path` must last.
bool watchdog_choose(const char *path, Error *error);
// As PowerDevice's feed_watchdog. 0 stops and closes it, which a daemon that crashes never does.
void watchdog_feed(int64_t timeout_us);
