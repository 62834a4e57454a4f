// Takes the packets of one PID, strips their headers, and hands the elementary stream to a track.
#pragma once

#include "base/buffer.h"
#include "video/sync.h"
#include "video/track.h"

enum { NO_COUNTER = -1 };

typedef struct {
  Track *track;
  enum { AWAITING_START, IN_HEADER, IN_PAYLOAD } state;
  Buffer gathered;
  int64_t due_us; // Of what is gathered.
  int counter;
  int64_t last_dts, last_step;
  bool has_overflowed;
} PesReader;

void pes_reader_start(PesReader *reader, Track *track);
void pes_reader_take(PesReader *reader, const uint8_t *packet, Sync *sync, int64_t now);
// Hands over what is gathered without waiting for the PES packet's end. False after an overflow.
bool pes_reader_flush(PesReader *reader);
void pes_reader_stop(PesReader *reader);
