// Takes the packets of one PID, strips their headers, and hands the elementary stream to a track.
#pragma once

#include "base/buffer.h"
#include "base/packet.h"
#include "video/track.h"

enum { NO_COUNTER = -1 };

// Says when the frame that a PES header stamps is to be seen or heard.
typedef struct {
  int64_t (*due_us)(void *context, const PesHeader *header, int64_t now);
  void *context;
} Timing;

typedef struct {
  Track *track;
  Timing timing;
  enum { AWAITING_START, IN_HEADER, IN_PAYLOAD } state;
  Buffer gathered;
  int64_t due_us; // Of what is gathered.
  int counter;
  int64_t last_dts, last_step;
  bool has_overflowed;
} PesReader;

void pes_reader_start(PesReader *reader, Track *track, Timing timing);
void pes_reader_take(PesReader *reader, const uint8_t *packet, int64_t now);
// Hands over what is gathered without waiting for the PES packet's end. False after an overflow.
bool pes_reader_flush(PesReader *reader);
void pes_reader_stop(PesReader *reader);
