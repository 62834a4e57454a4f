#include "tuner/air/timeline.h"

#include "base/packet.h"

#include <stdbool.h>
#include <stdlib.h>

enum {
  SECOND = 90000,
  // The standard allows 0.1 s between PCRs; real streams leave up to about 2 s.
  MAX_STANDARD_STEP = SECOND / 10,
  MAX_STEP = 3 * SECOND,
  // For a file without a clock, which holds tables alone: 2 Mbit/s, and ten rounds a second at most.
  NOMINAL_BYTES_PER_SECOND = 250000,
  MIN_LENGTH = SECOND / 10,
  SNAP_TO_CONTENT = SECOND / 20,
};

static bool follows(Mark earlier, Mark later) {
  int64_t step = ticks_between(earlier.ticks, later.ticks);
  return step >= 0 && step <= MAX_STEP;
}

// A reading at either end has one neighbour, so its step is held against the step beyond that.
static bool is_far_out(const Mark *end, int inwards) {
  int64_t step = llabs(ticks_between(end[0].ticks, end[inwards].ticks));
  return step > MAX_STANDARD_STEP + 4 * llabs(ticks_between(end[inwards].ticks, end[2 * inwards].ticks));
}

// Drops each reading whose neighbours agree with each other but not with it.
static size_t drop_outliers(const Mark *readings, size_t count, Mark *kept) {
  size_t size = 0;
  for (size_t i = 0; i < count; i++) {
    if (count > 2 && (i == 0 || i == count - 1) && is_far_out(readings + i, i ? -1 : 1)) continue;
    bool is_inner = size && i + 1 < count;
    if (!is_inner || !follows(kept[size - 1], readings[i + 1]) ||
        (follows(kept[size - 1], readings[i]) && follows(readings[i], readings[i + 1])))
      kept[size++] = readings[i];
  }
  return size;
}

static double ticks_per_byte(const Mark *readings, size_t count) {
  double ticks = 0, bytes = 0;
  for (size_t i = 1; i < count; i++)
    if (follows(readings[i - 1], readings[i])) {
      ticks += ticks_between(readings[i - 1].ticks, readings[i].ticks);
      bytes += readings[i].offset - readings[i - 1].offset;
    }
  return ticks > 0 ? ticks / bytes : (double)SECOND / NOMINAL_BYTES_PER_SECOND;
}

// Turns raw readings into time since the first. A jump is crossed at the mean rate.
static int64_t accumulate(Mark *marks, size_t count, double rate) {
  int64_t elapsed = 0;
  Mark previous = marks[0];
  for (size_t i = 0; i < count; i++) {
    Mark raw = marks[i];
    elapsed += follows(previous, raw) ? ticks_between(previous.ticks, raw.ticks)
                                      : (int64_t)((raw.offset - previous.offset) * rate);
    marks[i].ticks = elapsed;
    previous = raw;
  }
  return elapsed;
}

Timeline timeline_build(const Buffer *readings, int64_t file_size, int64_t content_ticks) {
  size_t count = readings->size / sizeof(Mark);
  Mark *marks = allocate((count + 2) * sizeof *marks), *inner = marks + 1;
  count = drop_outliers((const Mark *)buffer_bytes(readings), count, inner);
  double rate = ticks_per_byte(inner, count);
  int64_t span = accumulate(inner, count, rate);
  double head = count ? inner[0].offset : 0, tail = file_size - (count ? inner[count - 1].offset : 0);

  int64_t length = span + (head + tail) * rate + 1;
  if (content_ticks > span && content_ticks > length - SNAP_TO_CONTENT && content_ticks < length + MAX_STEP)
    length = content_ticks;
  if (length < MIN_LENGTH) length = MIN_LENGTH;
  for (size_t i = 0; i < count; i++) inner[i].ticks += (length - span) * head / (head + tail);
  inner[count] = (Mark){file_size, length};
  return (Timeline){marks, count + 2};
}

int64_t timeline_length(const Timeline *timeline) { return timeline->marks[timeline->count - 1].ticks; }

int64_t timeline_offset_at(const Timeline *timeline, int64_t ticks) {
  const Mark *before = timeline->marks, *after = before + timeline->count - 1;
  if (ticks >= after->ticks) return after->offset;
  while (after - before > 1) {
    const Mark *middle = before + (after - before) / 2;
    *(middle->ticks <= ticks ? &before : &after) = middle;
  }
  return before->offset +
         (double)(after->offset - before->offset) * (ticks - before->ticks) / (after->ticks - before->ticks);
}
