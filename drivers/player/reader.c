#include "player/reader.h"

#include "base/buffer.h"
#include "base/loop.h"
#include "base/packet.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_BYTES = 1024 * PACKET_SIZE, AHEAD_BYTES = 4 * BLOCK_BYTES };

struct Reader {
  char path[PATH_MAX];
  int64_t ring_bytes;
  uint8_t block[BLOCK_BYTES];
  pthread_mutex_t lock; // Guards all below, and is never held while the disk is used.
  pthread_cond_t changed;
  Buffer ahead;
  ReaderPlace place;
  uint64_t seeks;
  bool is_abandoned;
};

// The bytes of whole packets read, or minus an errno.
static ssize_t read_block(Reader *reader, int fd, int64_t offset, int64_t size) {
  if (size > BLOCK_BYTES) size = BLOCK_BYTES;
  if (reader->ring_bytes) {
    offset %= reader->ring_bytes;
    if (size > reader->ring_bytes - offset) size = reader->ring_bytes - offset;
  }
  ssize_t got = TEMP_FAILURE_RETRY(pread(fd, reader->block, size, offset));
  return got < 0 ? -errno : got < PACKET_SIZE ? -ENODATA : got - got % PACKET_SIZE;
}

static void *run(void *context) {
  Reader *reader = context;
  // Without O_NONBLOCK, a FIFO would hold this thread for ever.
  int fd = open(reader->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK), open_failure = errno;
  pthread_mutex_lock(&reader->lock);
  while (!reader->is_abandoned) {
    int64_t offset = reader->place.offset + reader->ahead.size, left = reader->place.end - offset;
    if (left < PACKET_SIZE || reader->place.failure || reader->ahead.size >= AHEAD_BYTES) {
      pthread_cond_wait(&reader->changed, &reader->lock);
      continue;
    }
    uint64_t seeks = reader->seeks;
    pthread_mutex_unlock(&reader->lock);
    ssize_t got = fd < 0 ? -open_failure : read_block(reader, fd, offset, left);
    pthread_mutex_lock(&reader->lock);
    if (seeks != reader->seeks) continue;
    if (got < 0)
      reader->place.failure = -got;
    else
      buffer_append(&reader->ahead, reader->block, got);
    loop_wake();
  }
  pthread_mutex_unlock(&reader->lock);
  if (fd >= 0) close(fd);
  buffer_free(&reader->ahead);
  free(reader);
  return NULL;
}

Reader *reader_open(const char *path, int64_t ring_bytes, Error *error) {
  Reader *reader = allocate(sizeof *reader);
  snprintf(reader->path, sizeof reader->path, "%s", path);
  reader->ring_bytes = ring_bytes;
  pthread_mutex_init(&reader->lock, NULL);
  pthread_cond_init(&reader->changed, NULL);
  pthread_t thread;
  if (pthread_create(&thread, NULL, run, reader)) {
    fail(error, ERROR_LIMIT, "cannot start a thread to read %s", path);
    free(reader);
    return NULL;
  }
  pthread_detach(thread);
  return reader;
}

static void unlock_changed(Reader *reader) {
  pthread_cond_signal(&reader->changed);
  pthread_mutex_unlock(&reader->lock);
}

void reader_seek(Reader *reader, int64_t offset, int64_t end) {
  pthread_mutex_lock(&reader->lock);
  buffer_consume(&reader->ahead, reader->ahead.size);
  reader->place = (ReaderPlace){.offset = offset, .end = end};
  reader->seeks++;
  unlock_changed(reader);
}

void reader_extend(Reader *reader, int64_t end) {
  pthread_mutex_lock(&reader->lock);
  if (end > reader->place.end) reader->place.end = end;
  unlock_changed(reader);
}

size_t reader_take(Reader *reader, uint8_t *packets, size_t capacity) {
  pthread_mutex_lock(&reader->lock);
  size_t size = reader->ahead.size < capacity * PACKET_SIZE ? reader->ahead.size : capacity * PACKET_SIZE;
  if (size) memcpy(packets, buffer_bytes(&reader->ahead), size);
  buffer_consume(&reader->ahead, size);
  reader->place.offset += size;
  unlock_changed(reader);
  return size / PACKET_SIZE;
}

ReaderPlace reader_place(Reader *reader) {
  pthread_mutex_lock(&reader->lock);
  ReaderPlace place = reader->place;
  if (reader->ahead.size) place.failure = 0;
  pthread_mutex_unlock(&reader->lock);
  return place;
}

void reader_abandon(Reader *reader) {
  pthread_mutex_lock(&reader->lock);
  reader->is_abandoned = true;
  unlock_changed(reader);
}
