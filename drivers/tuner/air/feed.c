#include "tuner/air/feed.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { READS_PER_TURN = 16, SOCKET_BUFFER_BYTES = 4 << 20 };

struct Feed {
  Watch watch;
  Framer framer;
  bool is_udp;
};

// Narrows a datagram to its payload if it is RTP (RFC 3550 §5.1), which a sync byte never resembles.
static void strip_rtp(const uint8_t **bytes, size_t *size) {
  const uint8_t *rtp = *bytes;
  if (*size < 12 || rtp[0] >> 6 != 2) return;
  size_t header = 12 + 4 * (rtp[0] & 0x0F), padding = rtp[0] & 0x20 ? rtp[*size - 1] : 0;
  if (rtp[0] & 0x10) header += 4 + (header + 4 <= *size ? 4 * (rtp[header + 2] << 8 | rtp[header + 3]) : 0);
  bool is_whole = header + padding <= *size;
  *bytes += is_whole ? header : 0;
  *size = is_whole ? *size - header - padding : 0;
}

static void drain(void *context, UNUSED short events) {
  static uint8_t block[1 << 16];
  Feed *feed = context;
  ssize_t count;
  for (int i = 0; i < READS_PER_TURN && (count = read(feed->watch.fd, block, sizeof block)) > 0; i++) {
    const uint8_t *bytes = block;
    size_t size = count;
    if (feed->is_udp) strip_rtp(&bytes, &size);
    framer_push(&feed->framer, bytes, size);
  }
}

static Feed *start(int fd, bool is_udp, PacketSink sink, Error *error) {
  Feed *feed = allocate(sizeof *feed);
  *feed = (Feed){{.fd = fd, .reads = true, .ready = drain, .context = feed}, {.sink = sink}, is_udp};
  if (watch_start(&feed->watch)) return feed;
  fail(error, ERROR_LIMIT, "too many sources are open");
  feed_close(feed);
  return NULL;
}

Feed *feed_open_fifo(const char *path, PacketSink sink, Error *error) {
  // Opened for writing too, so that writers may come and go without the FIFO ending.
  int fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
  if (fd >= 0) return start(fd, false, sink, error);
  fail(error, ERROR_IO, "cannot open %s: %s", path, strerror(errno));
  return NULL;
}

Feed *feed_open_udp(const char *address, int *port, PacketSink sink, Error *error) {
  struct sockaddr_in local = {.sin_family = AF_INET, .sin_port = htons(*port)};
  if (inet_pton(AF_INET, address, &local.sin_addr) != 1) {
    fail(error, ERROR_INVALID_ARGUMENT, "%s is not an IPv4 address", address);
    return NULL;
  }
  int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  int is_group = IN_MULTICAST(ntohl(local.sin_addr.s_addr));
  struct ip_mreq group = {.imr_multiaddr = local.sin_addr};
  setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &is_group, sizeof is_group);
  setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &(int){SOCKET_BUFFER_BYTES}, sizeof(int));
  if (bind(fd, (struct sockaddr *)&local, sizeof local) ||
      (is_group && setsockopt(fd, IPPROTO_IP, IP_ADD_MEMBERSHIP, &group, sizeof group))) {
    fail(error, errno == EADDRINUSE ? ERROR_BUSY : ERROR_IO, "cannot receive on %s:%d: %s", address, *port,
         strerror(errno));
    close(fd);
    return NULL;
  }
  getsockname(fd, (struct sockaddr *)&local, &(socklen_t){sizeof local});
  *port = ntohs(local.sin_port);
  return start(fd, true, sink, error);
}

void feed_close(Feed *feed) {
  if (!feed) return;
  watch_stop(&feed->watch);
  close(feed->watch.fd);
  buffer_free(&feed->framer.pending);
  free(feed);
}
