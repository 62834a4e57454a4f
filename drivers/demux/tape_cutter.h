// Cuts one service out of a multiplex, as a stream of its own that starts at a key frame. The PAT and PMT come
// directly before every key frame, so that a copy from any of them is such a stream too.
#pragma once

#include "base/key_frame.h"
#include "demux/tape_tables.h"

enum { MAX_HELD_PACKETS = 256 };

// It holds no pointer: a copy carries on exactly where the original stands.
typedef struct {
  TapeTables tables;
  bool is_resumed; // It follows an earlier stream, so the break is marked.
  bool is_rolling, are_tables_due, has_clock;
  bool has_begun[PID_COUNT];
  int64_t video_heard_us;
  KeyFrameSearch search;
  // From the start of a picture, until it is known whether that is a key frame.
  uint8_t held[MAX_HELD_PACKETS][PACKET_SIZE];
  size_t held_count;
  int64_t held_since_us;
} TapeCutter;

void tape_cutter_take(TapeCutter *cutter, const uint8_t *packets, size_t count, Buffer *out);
// Gives up what is held back.
void tape_cutter_flush(TapeCutter *cutter, Buffer *out);
