// The clock of a stored programme. Its packets come when they are asked for, so their PCRs tell nothing: timestamps
// are laid end to end instead, across every jump.
#pragma once

#include "video/sync.h"

#include <stdbool.h>

enum { LANE_COUNT = 2 };

// One stream's way through the schedule. Sound and picture reach a jump at different times.
typedef struct {
  bool has_begun;
  Anchor anchor, former; // It changed from the one to the other at `since_us`.
  int64_t since_us;
  int64_t last_us; // When its latest frame is decoded.
} Lane;

// Starts zeroed.
typedef struct {
  bool has_begun;
  Anchor current, previous;
  int64_t first_us, last_us;
  Lane lanes[LANE_COUNT];
} Schedule;

// When the lane's next frame is to be seen or heard.
int64_t schedule_due_us(Schedule *schedule, int lane, int64_t dts, int64_t pts, int64_t now);
bool schedule_is_short(const Schedule *schedule, int lane, int64_t now);
bool schedule_has_run_out(const Schedule *schedule, int64_t now);
// The timestamp of what is seen and heard now, or NO_TICKS.
int64_t schedule_presented_ticks(const Schedule *schedule, int64_t now);
