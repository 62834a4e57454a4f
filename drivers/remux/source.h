// A file or a feed of the host's, and the demuxer that reads it. Times are in microseconds.
#pragma once

#include <libavformat/avformat.h>
#include <stdbool.h>

typedef struct Source {
  int index;
  bool is_file;
  int64_t size, offset_us;
  char language[4];
  void (*before_waiting)(void);

  AVFormatContext *format;
  int64_t position;
  int64_t shift_us;    // Makes the stream's times of the container's.
  int64_t duration_us; // 0 if unknown.
  int64_t splice_us;   // Closes up the jumps back in time so far.
  int64_t reached_us;
  bool has_ended, is_cut_short;
} Source;

void source_open(Source *source);
// Gives false at its end.
bool source_read(Source *source, AVPacket *packet);
// `stream` is the index of the one whose key frames count, or -1. If it fails, the source has ended.
void source_seek(Source *source, int stream, int64_t time_us);
