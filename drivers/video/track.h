// One elementary stream being decoded on a thread of its own, and presented on time.
#pragma once

#include "video/codecs.h"
#include "video/stopwatch.h"

typedef struct Track Track;

typedef struct {
  bool is_unsupported;
  int64_t presented_at_us; // NO_TIME until the first frame.
  uint64_t frames, late_frames;
  int width, height;
  bool is_deinterlaced;
} TrackProgress;

// Pictures go to the video plane of that number. NULL when no thread can be had.
Track *track_start(const char *codec, int plane);
// False when the decoder is so far behind that its backlog was dropped.
bool track_push(Track *track, const uint8_t *bytes, size_t size, int64_t due_us);
// What is pushed next does not follow from what came before.
void track_mark_gap(Track *track);
// Times are by this from now on. While it is paused, only a first key frame is shown.
void track_set_stopwatch(Track *track, Stopwatch stopwatch);
TrackProgress track_progress(Track *track);
// Returns at once, and from then on nothing more of the track is seen or heard. The thread frees it.
void track_abandon(Track *track);
