#include "demux/sink.h"

#include "base/buffer.h"
#include "base/packet.h"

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
  pthread_mutex_t lock;
  pthread_cond_t changed;
  Buffer queue;
  enum { WRITING, CLOSING, FAILED } state;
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
  pthread_mutex_lock(&self->lock);
  while (self->state == WRITING || (self->state == CLOSING && self->queue.size)) {
    if (!self->queue.size) {
      pthread_cond_wait(&self->changed, &self->lock);
      continue;
    }
    Buffer emptied = block;
    block = self->queue;
    self->queue = emptied;
    pthread_mutex_unlock(&self->lock);
    bool is_written = write_all(self->fd, &block);
    pthread_mutex_lock(&self->lock);
    if (!is_written) self->state = FAILED;
  }
  pthread_mutex_unlock(&self->lock);
  buffer_free(&block);
  return NULL;
}

static bool queue_packets(Sink *sink, const uint8_t *packets, size_t count) {
  FileSink *self = (FileSink *)sink;
  pthread_mutex_lock(&self->lock);
  bool fits = self->state == WRITING && self->queue.size + count * PACKET_SIZE <= MAX_QUEUED_BYTES;
  if (fits) buffer_append(&self->queue, packets, count * PACKET_SIZE);
  pthread_cond_signal(&self->changed);
  pthread_mutex_unlock(&self->lock);
  return fits;
}

static void close_file(Sink *sink) {
  FileSink *self = (FileSink *)sink;
  pthread_mutex_lock(&self->lock);
  if (self->state == WRITING) self->state = CLOSING;
  pthread_cond_signal(&self->changed);
  pthread_mutex_unlock(&self->lock);
  pthread_join(self->writer, NULL);
  close(self->fd);
  buffer_free(&self->queue);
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
  *self = (FileSink){.sink = {queue_packets, close_file},
                     .fd = fd,
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .changed = PTHREAD_COND_INITIALIZER};
  if (!pthread_create(&self->writer, NULL, run_writer, self)) return &self->sink;
  fail(error, ERROR_LIMIT, "cannot start a thread to write %s", path);
  close(fd);
  free(self);
  return NULL;
}
