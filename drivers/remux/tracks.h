// Which of the sources' streams are played.
#pragma once

#include "remux/recoder.h"
#include "remux/source.h"

#include <libavutil/bprint.h>

enum { MAX_TRACKS = 33 };

typedef struct {
  Source *source;
  AVStream *stream;
  int pid;
  const char *language; // NULL if unknown.

  Recoder *recoder;
  int64_t last_dts_us, next_dts_us, splice_us;
} Track;

// The first leads: it is the picture, if there is one.
typedef struct {
  Track all[MAX_TRACKS];
  int count;
} Tracks;

void tracks_choose(Tracks *tracks, Source *sources, int source_count);
Track *tracks_find(Tracks *tracks, const Source *source, int stream);
// Appends a JSON array.
void tracks_describe(const Tracks *tracks, AVBPrint *json);

bool track_is_video(const Track *track);
bool track_is_recoded(const Track *track);
// Puts the packet on the stream's timeline, in microseconds, with decoding times that only rise.
void track_retime(Track *track, AVPacket *packet);
