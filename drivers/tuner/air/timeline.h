// When each byte of a recorded multiplex is due, worked out from a clock found in it.
#pragma once

#include "base/buffer.h"

typedef struct {
  int64_t offset, ticks;
} Mark;

// Marks from (0, 0) to (the file's size, its length), rising in both.
typedef struct {
  Mark *marks;
  size_t count;
} Timeline;

// `readings` holds Marks with a clock's raw values; it may be empty, wrap, jump or lie.
// The length is at least `content_ticks`, where that is close, so that no timestamp repeats in a loop.
Timeline timeline_build(const Buffer *readings, int64_t file_size, int64_t content_ticks);
int64_t timeline_length(const Timeline *timeline);
int64_t timeline_offset_at(const Timeline *timeline, int64_t ticks);
