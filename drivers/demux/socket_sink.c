#include "demux/sink.h"

#include "base/buffer.h"
#include "base/clock.h"
#include "base/loop.h"
#include "base/packet.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MAX_QUEUED_BYTES = 4 << 20 };
// Packets are gathered for this long, so that the host wakes 50 times a second and no more.
#define GATHER_US (20 * MILLISECOND_US)

typedef struct {
  Sink sink;
  int fd;
  Buffer queue;
  Timer gather;
} SocketSink;

static void send_queue(void *context) {
  SocketSink *self = context;
  if (self->fd < 0 || !self->queue.size) return;
  ssize_t sent = send(self->fd, buffer_bytes(&self->queue), self->queue.size, MSG_NOSIGNAL);
  if (sent < 0 && errno != EAGAIN && errno != EINTR)
    return; // The reader has gone. The queue fills, and the route counts overflow.
  buffer_consume(&self->queue, sent > 0 ? sent : 0);
  if (self->queue.size) timer_start(&self->gather, GATHER_US / 10);
}

static bool queue_packets(Sink *sink, const uint8_t *packets, size_t count) {
  SocketSink *self = (SocketSink *)sink;
  if (self->queue.size + count * PACKET_SIZE > MAX_QUEUED_BYTES) return false;
  if (!self->queue.size) timer_start(&self->gather, GATHER_US);
  buffer_append(&self->queue, packets, count * PACKET_SIZE);
  return true;
}

static void close_socket(Sink *sink) {
  SocketSink *self = (SocketSink *)sink;
  send_queue(self);
  timer_stop(&self->gather);
  if (self->fd >= 0) close(self->fd);
  buffer_free(&self->queue);
  free(self);
}

Sink *socket_sink_open(void) {
  SocketSink *self = allocate(sizeof *self);
  *self =
      (SocketSink){.sink = {queue_packets, close_socket}, .fd = -1, .gather = {.fire = send_queue, .context = self}};
  return &self->sink;
}

bool socket_sink_is_free(const Sink *sink) {
  return sink->write == queue_packets && ((const SocketSink *)sink)->fd < 0;
}

void socket_sink_attach(Sink *sink, int fd) {
  ((SocketSink *)sink)->fd = fd;
  send_queue(sink);
}
