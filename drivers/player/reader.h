// Reads a stretch of a file, or of a ring in a file, a little ahead of its use and on a thread of its own.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct Reader Reader;

typedef struct {
  int64_t offset; // Of the next packet to be taken.
  int64_t end;
  int failure; // An errno, once all that could be read has been taken.
} ReaderPlace;

// With `ring_bytes` above 0, offsets are taken modulo that. The loop is woken whenever there is more to take.
Reader *reader_open(const char *path, int64_t ring_bytes, Error *error);
void reader_seek(Reader *reader, int64_t offset, int64_t end);
void reader_extend(Reader *reader, int64_t end);
// Never waits for the disk. Gives the number of packets.
size_t reader_take(Reader *reader, uint8_t *packets, size_t capacity);
ReaderPlace reader_place(Reader *reader);
// Returns at once. The thread frees it.
void reader_abandon(Reader *reader);
