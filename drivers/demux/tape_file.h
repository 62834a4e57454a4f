// A tape's file, and the thread that does all its waiting for the disk. The loop watches the atomic fields.
#pragma once

#include "demux/spool.h"
#include "demux/tape_disk.h"

#include <stdatomic.h>

#define OPEN_ENDED INT64_MAX

// Offsets only rise: in a ring, each lies at its remainder by `ring_bytes`.
typedef struct TapeFile {
  char path[PATH_MAX];
  int64_t ring_bytes, reserve_bytes;
  Spool spool;

  // The ring whose part from a key frame on is copied in first, until the loop says where the spool takes over.
  struct TapeFile *_Atomic source; // NULL again once it is no longer needed.
  int64_t copy_from;
  _Atomic int64_t copy_until;
  atomic_bool has_caught_up;

  _Atomic int64_t end, writing_until;
  _Atomic int64_t progress_us; // When the disk last answered.
  _Atomic DiskFault fault;
  atomic_bool is_open, is_done; // Once it is done, the thread touches nothing.

  int fd;
  int64_t synced_us, synced_end;
} TapeFile;

bool tape_file_start(TapeFile *file);
// Keeps the first fault, and takes no more packets.
void tape_file_fail(TapeFile *file, DiskFault fault);
