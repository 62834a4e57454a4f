#include "video/sync.h"

#include "base/clock.h"
#include "base/packet.h"

#include <stdlib.h>

// Added to every timestamp, to cover decoding in software and uneven delivery.
#define LATENCY_US (150 * MILLISECOND_US)
#define JUMP_US (400 * MILLISECOND_US)
// A frame arrives at most a second before its time (ISO/IEC 13818-1 §2.4.2.6), or ten for H.264 and HEVC.
#define MAX_EARLY_US (10 * SECOND_US)
#define MAX_LATE_US (500 * MILLISECOND_US)
#define GUESSED_LEAD_US (500 * MILLISECOND_US)

static const Anchor NO_ANCHOR = {.ticks = NO_TICKS};

static int64_t ticks_at(Anchor anchor, int64_t now) {
  return (anchor.ticks + us_to_ticks(now - anchor.at_us)) & TICKS_MASK;
}

static int64_t ahead_us(Anchor anchor, int64_t ticks, int64_t now) {
  return anchor.ticks == NO_TICKS ? INT64_MAX : ticks_to_us(ticks_between(ticks_at(anchor, now), ticks));
}

void sync_reset(Sync *sync) { *sync = (Sync){NO_ANCHOR, NO_ANCHOR, NO_ANCHOR, NO_ANCHOR}; }

void sync_take_pcr(Sync *sync, int64_t pcr, int64_t now) {
  int64_t error_us = ahead_us(sync->current, pcr, now);
  if (llabs(error_us) < JUMP_US) {
    // Follows the sender's drift, but slowly enough that jitter does not show.
    sync->current.at_us -= error_us / 64;
    sync->suspect = NO_ANCHOR;
  } else if (sync->current.ticks == NO_TICKS || llabs(ahead_us(sync->suspect, pcr, now)) < JUMP_US) {
    *sync = (Sync){.current = {pcr, now}, .suspect = NO_ANCHOR, .previous = sync->current, .guessed = NO_ANCHOR};
  } else {
    sync->suspect = (Anchor){pcr, now};
  }
}

int64_t sync_due_us(Sync *sync, int64_t pts, int64_t now) {
  const Anchor anchors[] = {sync->current, sync->suspect, sync->previous, sync->guessed};
  for (size_t i = 0; i < sizeof anchors / sizeof *anchors; i++) {
    int64_t early_us = ahead_us(anchors[i], pts, now);
    if (early_us > -MAX_LATE_US && early_us < MAX_EARLY_US) return now + early_us + LATENCY_US;
  }
  sync->guessed = (Anchor){pts, now + GUESSED_LEAD_US};
  return now + GUESSED_LEAD_US + LATENCY_US;
}

int64_t sync_presented_ticks(const Sync *sync, int64_t now) {
  Anchor anchor = sync->current.ticks == NO_TICKS ? sync->guessed : sync->current;
  return anchor.ticks == NO_TICKS ? NO_TICKS : ticks_at(anchor, now - LATENCY_US);
}
