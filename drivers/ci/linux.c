#include "ci/linux.h"

#include "base/clock.h"
#include "base/device.h"
#include "base/loop.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/dvb/ca.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

// The kernel tells nobody that a module has come or gone.
#define POLL_US (100 * MILLISECOND_US)
// After a reset it shows a slot as empty, until it has found the module again.
#define REDISCOVERY_US (5 * SECOND_US)
// The kernel cuts a message to fit the read, so that has room for the longest.
enum { AUTO_ADAPTERS = 16, MAX_MESSAGE_BYTES = 0x10000 + 16 };

typedef struct {
  Buffer message;
  int64_t hidden_until_us;
  bool is_fresh; // Nothing has been said to the module since it started.
} Bay;

static Bay bays[MAX_SLOTS];
static int count, outbox[2];
static Watch device;
static void (*wake)(int slot);

static int flags(int slot) {
  Bay *bay = &bays[slot];
  struct ca_slot_info info = {.num = slot};
  if (ioctl(device.fd, CA_GET_SLOT_INFO, &info) < 0) info.flags = 0;
  if (info.flags & CA_CI_MODULE_READY) {
    bay->hidden_until_us = 0;
    return MODULE_PRESENT | MODULE_READY;
  }
  if (info.flags & CA_CI_MODULE_PRESENT || now_us() < bay->hidden_until_us) return MODULE_PRESENT;
  bay->is_fresh = true;
  return 0;
}

// Most drivers reset every slot, whatever the mask. A module that has just started is therefore spared once, or two
// would reset each other for ever.
static void reset(int slot) {
  if (!bays[slot].is_fresh) {
    for (int i = 0; i < count; i++)
      if (flags(i)) bays[i].hidden_until_us = now_us() + REDISCOVERY_US;
    ioctl(device.fd, CA_RESET, 1ul << slot);
    for (int i = 0; i < count; i++) bays[i].is_fresh |= !(flags(i) & MODULE_READY);
  }
  bays[slot].is_fresh = false;
}

// A write waits for the module, up to half a second for each fragment. One that fails shows as a missing response.
static void *write_messages(UNUSED void *context) {
  uint8_t *message = allocate(MAX_MESSAGE_BYTES);
  for (ssize_t size; (size = recv(outbox[1], message, MAX_MESSAGE_BYTES, 0)) > 0 || errno == EINTR;)
    if (size > 0 && write(device.fd, message, size) < 0) perror("yagi-drivers: writing to the CI module");
  return NULL;
}

static void write_message(const uint8_t *message, size_t size) {
  if (!(flags(message[0]) & MODULE_READY)) return;
  bays[message[0]].is_fresh = false;
  send(outbox[0], message, size, MSG_DONTWAIT);
}

static bool read_message(int slot, Buffer *message) {
  Buffer *waiting = &bays[slot].message;
  if (!waiting->size) return false;
  buffer_append(message, buffer_bytes(waiting), waiting->size);
  buffer_free(waiting);
  return true;
}

// Each read gives one whole message, of any slot.
static void receive(UNUSED void *context, UNUSED short events) {
  static Buffer room;
  uint8_t *message = buffer_reserve(&room, MAX_MESSAGE_BYTES);
  ssize_t size = read(device.fd, message, MAX_MESSAGE_BYTES);
  if (size <= 0) watch_stop(&device); // Until the next poll, so that a broken device cannot spin the loop.
  if (size < MESSAGE_HEADER_SIZE || message[0] >= count) return;
  buffer_append(&bays[message[0]].message, message, size);
  wake(message[0]);
}

static void poll_slots(void *timer) {
  watch_stop(&device);
  watch_start(&device);
  for (int slot = 0; slot < count; slot++) wake(slot);
  timer_start(timer, POLL_US);
}

static void start(void (*on_change)(int slot)) {
  static Timer timer = {.fire = poll_slots, .context = &timer};
  if (!count) return;
  wake = on_change;
  timer_start(&timer, 0);
}

// The slot is wired in before the demux, so the packets have been through the module already.
static const uint8_t *pass(UNUSED int slot, const uint8_t *packets, UNUSED size_t packet_count) { return packets; }

const CaDevice LINUX_CA_DEVICE = {start, reset, flags, write_message, read_message, pass};

static int open_path(const char *path, Error *error) {
  int fd = device_open(path, O_RDWR | O_NONBLOCK, error);
  if (fd < 0) return 0;
  struct ca_caps caps;
  pthread_t writer;
  if (ioctl(fd, CA_GET_CAP, &caps) < 0) {
    device_fail(path, errno, error);
  } else if (!(caps.slot_type & CA_CI_LINK) || !caps.slot_num) {
    fail(error, ERROR_UNSUPPORTED, "The DVB device %s has no link-level CI slot: leave it out of the profile", path);
  } else if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, outbox) < 0 ||
             (errno = pthread_create(&writer, NULL, write_messages, NULL))) {
    device_fail(path, errno, error);
  } else {
    device = (Watch){.fd = fd, .reads = true, .ready = receive};
    return count = caps.slot_num < MAX_SLOTS ? caps.slot_num : MAX_SLOTS;
  }
  close(fd);
  return 0;
}

int linux_ca_open(const char *which, Error *error) {
  if (strcmp(which, "auto")) return open_path(which, error);
  for (int adapter = 0; adapter < AUTO_ADAPTERS && !count; adapter++) {
    char path[48];
    snprintf(path, sizeof path, "/dev/dvb/adapter%d/ca0", adapter);
    Error problem = {0};
    // Clear channels play without a slot, so one that cannot be used does not stop the television.
    if (!open_path(path, &problem) && problem.code != ERROR_NOT_FOUND) device_warn(&problem);
  }
  return count;
}
