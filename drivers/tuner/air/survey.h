// One pass over a recorded multiplex, to learn what looping it takes.
#pragma once

#include "base/error.h"
#include "base/packet.h"
#include "tuner/air/timeline.h"

// The bytes of the file between which a PID holds only whole units, video starting on a key frame.
typedef struct {
  int64_t from, to;
} Span;

typedef struct {
  Timeline timeline;
  Span spans[PID_COUNT];
  int64_t first_time_s; // Of the first time table, or NO_TIME.
  int64_t first_time_offset;
} Survey;

void survey_file(Survey *survey, int fd, const char *path, Error *error);
