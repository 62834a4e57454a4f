// The PIDs that a route, or all the routes of a source, take.
#pragma once

#include "base/packet.h"

enum { ALL_PIDS = 0x2000 };

typedef struct {
  bool takes_all;
  uint8_t bits[PID_COUNT / 8]; // Those asked for by number.
} PidSet;

static inline bool pid_set_names(const PidSet *set, int pid) { return set->bits[pid / 8] >> pid % 8 & 1; }

static inline void pid_set_add(PidSet *set, int pid) {
  if (pid == ALL_PIDS)
    set->takes_all = true;
  else
    set->bits[pid / 8] |= 1 << pid % 8;
}
