#include "demux/linux/dvr.h"

#include "base/device.h"
#include "base/packet.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/dvb/dmx.h>
#include <sys/ioctl.h>
#include <unistd.h>

// The kernel's buffer holds half a second of the fastest transponder.
enum { KERNEL_BUFFER_BYTES = 24 * 1024 * PACKET_SIZE, READ_BYTES = 512 * PACKET_SIZE };

// False when there is nothing more for now.
static bool read_more(Dvr *dvr) {
  ssize_t size = read(dvr->watch.fd, buffer_reserve(&dvr->pending, READ_BYTES), READ_BYTES);
  if (size > 0) {
    dvr->pending.size += size;
  } else if (size < 0 && errno == EOVERFLOW) {
    // The kernel has emptied its buffer, so the rest of a packet that was cut will never come.
    buffer_consume(&dvr->pending, dvr->pending.size);
  } else {
    if (!size || (errno != EAGAIN && errno != EINTR)) dvr_close(dvr);
    return false;
  }
  return true;
}

// A read may end inside a packet, and a hardware demux may pass on bytes that are none.
static void deliver(void *context, UNUSED short events) {
  Dvr *dvr = context;
  if (!read_more(dvr)) return;
  while (dvr->pending.size >= PACKET_SIZE) {
    const uint8_t *bytes = buffer_bytes(&dvr->pending);
    size_t count = 0;
    while (count < dvr->pending.size / PACKET_SIZE && bytes[count * PACKET_SIZE] == SYNC_BYTE) count++;
    if (count) dvr->receive(dvr->context, bytes, count);
    buffer_consume(&dvr->pending, count ? count * PACKET_SIZE : 1);
  }
}

void dvr_open(Dvr *dvr, const char *path, Error *error) {
  if (dvr->is_open) return;
  int fd = device_open(path, O_RDONLY | O_NONBLOCK, error);
  if (fd < 0) return;
  ioctl(fd, DMX_SET_BUFFER_SIZE, (unsigned long)KERNEL_BUFFER_BYTES); // If refused, the kernel's smaller one serves.
  dvr->watch = (Watch){.fd = fd, .reads = true, .ready = deliver, .context = dvr};
  dvr->is_open = true;
  if (watch_start(&dvr->watch)) return;
  dvr_close(dvr);
  fail(error, ERROR_LIMIT, "too many connections are open to read %s", path);
}

void dvr_flush(Dvr *dvr) {
  for (int left = KERNEL_BUFFER_BYTES / READ_BYTES + 1; left && dvr->is_open; left--) {
    bool has_more = read_more(dvr);
    buffer_consume(&dvr->pending, dvr->pending.size);
    if (!has_more) return;
  }
}

void dvr_close(Dvr *dvr) {
  if (!dvr->is_open) return;
  dvr->is_open = false;
  watch_stop(&dvr->watch);
  close(dvr->watch.fd);
  buffer_free(&dvr->pending);
}
