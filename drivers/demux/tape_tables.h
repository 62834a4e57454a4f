// The tables of one service: its PMT, picked from a PID that others may share, and a PAT that lists it alone.
#pragma once

#include "base/buffer.h"
#include "base/packet.h"

enum { MAX_PMT_BYTES = 1024 }; // ISO/IEC 13818-1 §2.4.4.9

typedef struct {
  uint8_t bytes[MAX_PMT_BYTES];
  size_t size;
} Section;

typedef struct {
  int transport_stream_id, service_id, pmt_pid;
  int pat_version, pat_counter, pmt_counter;
  Section arriving, pmt;
  // What the PMT says. The video is NULL_PID unless key_frame_search can read it.
  int video_pid;
  bool has_pid[PID_COUNT];
} TapeTables;

// Takes each packet of the PMT's PID. True when it completes the service's PMT, changed or not.
bool tape_tables_take(TapeTables *tables, const uint8_t *packet);
void tape_tables_move(TapeTables *tables, int pmt_pid);
// Appends the PAT and the PMT as packets.
void tape_tables_write(TapeTables *tables, Buffer *out);
