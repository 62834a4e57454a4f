// The transport stream. Times are in microseconds.
#pragma once

#include "remux/tracks.h"

enum { SERVICE_ID = 1, PMT_PID = 0x1000 };

typedef struct {
  Tracks *tracks;
  AVFormatContext *format;
  AVPacket *recoded;
  int64_t written_us[MAX_TRACKS], end_us;
  bool is_finished;
} Output;

// Starts a new stream, and drops what is left of an earlier one.
void output_start(Output *output, Tracks *tracks);
void output_write(Output *output, Track *track, AVPacket *packet);
void output_finish(Output *output);
int64_t output_waiting_bytes(const Output *output);
// Gives the host the packets that are waiting, if any.
void output_send(Output *output);
