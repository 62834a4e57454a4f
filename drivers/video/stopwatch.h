// A decoder's own time: the daemon's, less all the time for which it has been paused.
#pragma once

#include "base/clock.h"

#include <stdbool.h>

// Zeroed, it runs and agrees with the daemon's clock.
typedef struct {
  bool is_paused;
  int64_t paused_at_us, lost_us;
} Stopwatch;

static inline int64_t stopwatch_read(const Stopwatch *watch) {
  return (watch->is_paused ? watch->paused_at_us : now_us()) - watch->lost_us;
}

static inline void stopwatch_pause(Stopwatch *watch, bool is_paused) {
  if (is_paused == watch->is_paused) return;
  if (is_paused)
    watch->paused_at_us = now_us();
  else
    watch->lost_us += now_us() - watch->paused_at_us;
  watch->is_paused = is_paused;
}
