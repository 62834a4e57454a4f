#include "demux/tape_file.h"

#include "base/clock.h"
#include "base/packet.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum { COPY_BYTES = 4096 * PACKET_SIZE, MAX_TABLE_PACKETS = 12, PAUSE_US = 10000 };
// With the spool's period, under a second.
#define SYNC_PERIOD_US (700 * MILLISECOND_US)

void tape_file_fail(TapeFile *self, DiskFault fault) {
  atomic_compare_exchange_strong(&self->fault, &(DiskFault){DISK_SOUND}, fault);
  spool_close(&self->spool);
}

static bool is_sound(TapeFile *self, DiskFault fault) {
  if (fault) tape_file_fail(self, fault);
  self->progress_us = now_us();
  return !fault;
}

static bool succeeds(TapeFile *self, int64_t result) {
  return is_sound(self, result < 0 ? disk_fault_of(errno) : DISK_SOUND);
}

static bool passes_faked_fault(TapeFile *self) {
  DiskFault fault;
  while ((fault = disk_faked_fault(self->path)) == DISK_SLOW) usleep(PAUSE_US);
  return is_sound(self, fault);
}

static int64_t place_of(const TapeFile *file, int64_t offset) {
  return file->ring_bytes ? offset % file->ring_bytes : offset;
}

// How much of `size` lies before the ring's wrap.
static int64_t run_at(const TapeFile *file, int64_t offset, int64_t size) {
  int64_t room = file->ring_bytes - place_of(file, offset);
  return file->ring_bytes && room < size ? room : size;
}

// A crash can leave part of a packet, and a power cut blocks that were never filled.
static bool trim(TapeFile *self) {
  int64_t end = lseek(self->fd, 0, SEEK_END);
  if (!succeeds(self, end)) return false;
  uint8_t first = 0;
  for (end -= end % PACKET_SIZE; end; end -= PACKET_SIZE) {
    if (!succeeds(self, pread(self->fd, &first, 1, end - PACKET_SIZE))) return false;
    if (first == SYNC_BYTE) break;
  }
  self->end = end;
  return succeeds(self, ftruncate(self->fd, end));
}

static bool sync_folder(TapeFile *self) {
  char path[PATH_MAX];
  int folder = open(dirname(strcpy(path, self->path)), O_RDONLY | O_CLOEXEC);
  if (!succeeds(self, folder)) return false;
  bool is_synced = !fsync(folder) || errno == EINVAL || succeeds(self, -1); // Not every file system can.
  close(folder);
  return is_synced;
}

static bool open_file(TapeFile *self) {
  if (!passes_faked_fault(self)) return false;
  self->fd = open(self->path, O_RDWR | O_CREAT | O_CLOEXEC, 0644);
  // The lock waits for an earlier writer that a slow disk still holds.
  return succeeds(self, self->fd) && succeeds(self, flock(self->fd, LOCK_EX)) &&
         (self->ring_bytes || (trim(self) && sync_folder(self)));
}

static bool write_bytes(TapeFile *self, const uint8_t *bytes, int64_t size) {
  self->writing_until = self->end + size;
  for (int64_t at = self->end; at < self->writing_until;) {
    ssize_t written = pwrite(self->fd, bytes, run_at(self, at, self->writing_until - at), place_of(self, at));
    if (!succeeds(self, written)) return false;
    bytes += written;
    at += written;
    self->end = at - at % PACKET_SIZE;
  }
  return true;
}

// A ring does not outlive a power cut, so it spares the disk the syncs.
static bool sync_data(TapeFile *self) {
  self->synced_us = now_us();
  if (self->ring_bytes || self->synced_end == self->end) return true;
  self->synced_end = self->end;
  return succeeds(self, fdatasync(self->fd));
}

static bool store(TapeFile *self, const uint8_t *bytes, int64_t size) {
  // Writes to a file that has lost its name, or its mount, may well succeed.
  if (!passes_faked_fault(self) || !succeeds(self, access(self->path, F_OK))) return false;
  int64_t growth = self->ring_bytes && self->end >= self->ring_bytes ? 0 : size;
  bool is_stored = is_sound(self, disk_claim(self->fd, growth, self->reserve_bytes)) && write_bytes(self, bytes, size);
  disk_release(growth);
  return is_stored && (now_us() - self->synced_us < SYNC_PERIOD_US || sync_data(self));
}

// Where the PAT lies that comes just before the key frame.
static int64_t find_tables(const TapeFile *ring, int fd, int64_t key_frame) {
  uint8_t header[4];
  for (int64_t at = key_frame; at >= 0 && at >= key_frame - MAX_TABLE_PACKETS * PACKET_SIZE; at -= PACKET_SIZE)
    if (pread(fd, header, sizeof header, place_of(ring, at)) == sizeof header && !packet_pid(header)) return at;
  return key_frame;
}

// Follows the ring as it grows, so that nothing piles up in memory however long the copy takes.
static bool copy_ring(TapeFile *self, const TapeFile *ring, int fd) {
  uint8_t *block = allocate(COPY_BYTES);
  bool is_going = true;
  for (int64_t at = find_tables(ring, fd, self->copy_from); is_going && at < self->copy_until;) {
    bool is_last = ring->is_done || ring->fault;
    int64_t end = ring->end, until = self->copy_until;
    int64_t left = (end < until ? end : until) - at;
    if (left <= 0) {
      if (is_last) break;
      self->has_caught_up = true;
      self->progress_us = now_us();
      usleep(PAUSE_US);
      continue;
    }
    ssize_t size = pread(fd, block, run_at(ring, at, left < COPY_BYTES ? left : COPY_BYTES), place_of(ring, at));
    bool is_overrun = ring->ring_bytes && ring->writing_until - at > ring->ring_bytes;
    is_going = succeeds(self, size) &&
               is_sound(self, !size        ? DISK_BROKEN
                              : is_overrun ? DISK_SLOW
                                           : DISK_SOUND) &&
               store(self, block, size);
    at += size;
  }
  free(block);
  return is_going;
}

static void *run_writer(void *context) {
  TapeFile *self = context;
  const TapeFile *ring = self->source;
  int ring_fd = ring ? open(ring->path, O_RDONLY | O_CLOEXEC) : -1;
  bool is_going = self->is_open = open_file(self);
  if (ring_fd >= 0) {
    is_going = is_going && copy_ring(self, ring, ring_fd);
    close(ring_fd);
  }
  self->source = NULL;
  Buffer block = {0};
  for (; is_going && spool_take(&self->spool, &block); buffer_consume(&block, block.size))
    is_going = store(self, buffer_bytes(&block), block.size);
  buffer_free(&block);
  if (self->is_open && !is_going && !self->ring_bytes) succeeds(self, ftruncate(self->fd, self->end));
  if (self->is_open) sync_data(self);
  if (self->fd >= 0) close(self->fd);
  self->is_done = true;
  return NULL;
}

bool tape_file_start(TapeFile *self) {
  pthread_t thread;
  self->fd = -1;
  self->progress_us = now_us();
  return !pthread_create(&thread, NULL, run_writer, self) && !pthread_detach(thread);
}
