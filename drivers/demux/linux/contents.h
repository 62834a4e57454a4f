// Stands in for "every PID" where a demux cannot pass them all: follows the PAT and the PMTs to learn which there are.
#pragma once

#include "demux/linux/filters.h"
#include "demux/tape_tables.h"

// As many as a PAT of one packet can list. A longer one is not followed.
enum { MAX_PROGRAMS = 42 };

// A zeroed one knows nothing.
typedef struct {
  TapeTables *programs[MAX_PROGRAMS];
  int count;
  uint8_t pat[PACKET_SIZE];
} Contents;

// True when it has learnt something.
bool contents_take(Contents *contents, const uint8_t *packets, size_t count);
// What is named, the tables, the rest of the services that have a named PID, and then all others.
PidRanking contents_rank(const Contents *contents, const PidSet *wanted);
void contents_forget(Contents *contents);
