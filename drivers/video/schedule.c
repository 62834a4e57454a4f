#include "video/schedule.h"

#include "base/clock.h"
#include "base/packet.h"

#include <stdlib.h>

#define START_US (60 * MILLISECOND_US)
#define FRAME_US (40 * MILLISECOND_US)
#define LEAD_US (500 * MILLISECOND_US)
// How far apart sound and picture may lie in the multiplex.
#define MAX_SKEW_US (3 * SECOND_US)
// A longer gap is closed up.
#define MAX_GAP_US (1500 * MILLISECOND_US)
#define MAX_STEP_BACK_US (200 * MILLISECOND_US)

static int64_t time_of(Anchor anchor, int64_t ticks) {
  return anchor.at_us + ticks_to_us(ticks_between(anchor.ticks, ticks));
}

static bool is_same(Anchor one, Anchor other) { return one.ticks == other.ticks && one.at_us == other.at_us; }

// After a slow disk, or at the end of a growing file, the programme goes on from where it stood.
static void postpone(Schedule *schedule, int64_t delay_us) {
  schedule->current.at_us += delay_us;
  schedule->previous.at_us += delay_us;
  schedule->first_us += delay_us;
  schedule->last_us += delay_us;
  for (Lane *lane = schedule->lanes; lane < schedule->lanes + LANE_COUNT; lane++) {
    lane->anchor.at_us += delay_us;
    lane->former.at_us += delay_us;
    lane->since_us += delay_us;
    lane->last_us += delay_us;
  }
}

// The anchor by which the frame follows its lane most closely; a new one if the timestamps have jumped.
static Anchor choose_anchor(Schedule *schedule, const Lane *lane, int64_t dts) {
  const Anchor known[] = {schedule->current, schedule->previous};
  int64_t last_us = lane->has_begun ? lane->last_us : schedule->last_us, least_us = INT64_MAX;
  Anchor chosen = {dts, last_us + FRAME_US};
  for (int i = 0; i < 2; i++) {
    int64_t time_us = time_of(known[i], dts), step_us = time_us - last_us;
    bool is_joining = !lane->has_begun || (i == 0 && !is_same(known[i], lane->anchor));
    bool fits = step_us > -(is_joining ? MAX_SKEW_US : MAX_STEP_BACK_US) &&
                time_us < schedule->last_us + (is_joining ? MAX_SKEW_US : MAX_GAP_US);
    if (!fits || llabs(step_us) >= least_us) continue;
    least_us = llabs(step_us);
    chosen = known[i];
  }
  if (least_us == INT64_MAX) {
    schedule->previous = lane->has_begun ? lane->anchor : schedule->current;
    schedule->current = chosen;
  }
  return chosen;
}

int64_t schedule_due_us(Schedule *schedule, int index, int64_t dts, int64_t pts, int64_t now) {
  if (!schedule->has_begun) {
    Anchor first = {dts, now + START_US};
    *schedule = (Schedule){
        .has_begun = true, .current = first, .previous = first, .first_us = first.at_us, .last_us = first.at_us};
  }
  Lane *lane = &schedule->lanes[index];
  Anchor anchor = choose_anchor(schedule, lane, dts);
  // A damaged PTS must not hold up all that follows it.
  int64_t time_us = time_of(anchor, dts), delay_us = ticks_to_us(ticks_between(dts, pts));
  if (delay_us < 0 || delay_us > MAX_GAP_US) delay_us = 0;
  if (!lane->has_begun || !is_same(anchor, lane->anchor)) {
    Anchor former = lane->has_begun ? lane->anchor : (Anchor){.ticks = NO_TICKS};
    *lane = (Lane){.has_begun = true, .anchor = anchor, .former = former, .since_us = time_us + delay_us};
  }
  lane->last_us = time_us;
  if (time_us > schedule->last_us) schedule->last_us = time_us;
  // Sound from before the first picture is late by right.
  if (time_us < now && time_us >= schedule->first_us) postpone(schedule, now - time_us + START_US);
  return lane->last_us + delay_us;
}

bool schedule_is_short(const Schedule *schedule, int index, int64_t now) {
  const Lane *lane = &schedule->lanes[index];
  if (schedule->has_begun && schedule->last_us > now + LEAD_US + MAX_SKEW_US) return false;
  return !lane->has_begun || lane->last_us < now + LEAD_US;
}

bool schedule_has_run_out(const Schedule *schedule, int64_t now) {
  return !schedule->has_begun || now > schedule->last_us;
}

int64_t schedule_presented_ticks(const Schedule *schedule, int64_t now) {
  const Lane *lane = &schedule->lanes[schedule->lanes[0].has_begun ? 0 : 1];
  if (!lane->has_begun) return NO_TICKS;
  if (now > schedule->last_us) now = schedule->last_us;
  // Until motion starts, the first frame stands on the screen.
  if (now < lane->since_us && lane->former.ticks == NO_TICKS) now = lane->since_us;
  Anchor anchor = now < lane->since_us ? lane->former : lane->anchor;
  return (anchor.ticks + us_to_ticks(now - anchor.at_us + ticks_to_us(1) / 2)) & TICKS_MASK;
}
