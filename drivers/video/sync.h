// A programme's clock, recovered from its PCRs. It turns timestamps into times on our own clock, which
// is all that keeps sound and picture in step.
#pragma once

#include <stdint.h>

// A point at which the programme's clock read `ticks`.
typedef struct {
  int64_t ticks, at_us;
} Anchor;

typedef struct {
  Anchor current;
  Anchor suspect;  // A PCR that jumped, believed once the next agrees with it.
  Anchor previous; // For what was stamped before a jump.
  Anchor guessed;  // From timestamps, while no PCR explains them.
} Sync;

void sync_reset(Sync *sync);
void sync_take_pcr(Sync *sync, int64_t pcr, int64_t now);
// When a frame with this timestamp, arriving now, is to be seen or heard.
int64_t sync_due_us(Sync *sync, int64_t pts, int64_t now);
// The timestamp of what is seen and heard now, or NO_TICKS.
int64_t sync_presented_ticks(const Sync *sync, int64_t now);
