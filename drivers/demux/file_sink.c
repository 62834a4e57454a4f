#include "demux/sink.h"

#include "base/packet.h"
#include "demux/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_QUEUED_BYTES = 16 << 20 };

typedef struct {
  Sink sink;
  int fd;
  pthread_t writer;
  Spool spool;
} FileSink;

static bool write_all(int fd, Buffer *block) {
  while (block->size) {
    ssize_t written = write(fd, buffer_bytes(block), block->size);
    if (written < 0 && errno != EINTR) return false;
    buffer_consume(block, written > 0 ? written : 0);
  }
  return true;
}

static void *run_writer(void *context) {
  FileSink *self = context;
  Buffer block = {0};
  while (spool_take(&self->spool, &block) && write_all(self->fd, &block)) continue;
  spool_close(&self->spool);
  buffer_free(&block);
  return NULL;
}

static bool queue_packets(Sink *sink, const uint8_t *packets, size_t count) {
  return spool_put(&((FileSink *)sink)->spool, packets, count * PACKET_SIZE);
}

static void close_file(Sink *sink) {
  FileSink *self = (FileSink *)sink;
  spool_close(&self->spool);
  pthread_join(self->writer, NULL);
  close(self->fd);
  buffer_free(&self->spool.queue);
  free(self);
}

Sink *file_sink_open(const char *path, Error *error) {
  // Without O_NONBLOCK, a FIFO that nobody reads would hold up the loop here.
  int fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NONBLOCK, 0644);
  if (fd < 0) {
    fail(error, ERROR_IO, "cannot write %s: %s", path, strerror(errno));
    return NULL;
  }
  FileSink *self = allocate(sizeof *self);
  *self = (FileSink){.sink = {queue_packets, close_file}, .fd = fd, .spool = spool_make(MAX_QUEUED_BYTES, 0)};
  if (!pthread_create(&self->writer, NULL, run_writer, self)) return &self->sink;
  fail(error, ERROR_LIMIT, "cannot start a thread to write %s", path);
  close(fd);
  free(self);
  return NULL;
}
