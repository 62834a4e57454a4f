#include "demux/tape_disk.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/statvfs.h>

// A write also takes the rest of its last block, and blocks that map it.
enum { OVERHEAD_BYTES = 64 << 10 };

const char *const DISK_FAULTS[] = {"none", "no-space", "disk-slow", "disk-removed", "disk-error", NULL};

static _Atomic int64_t claimed_bytes;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char faked_folder[PATH_MAX];
static DiskFault faked_fault;

DiskFault disk_fault_of(int error_number) {
  switch (error_number) {
  case ENOSPC:
  case EDQUOT:
  case EFBIG: return DISK_FULL;
  case ENOENT:
  case ENODEV:
  case ENXIO:
  case ENOMEDIUM:
  case ESTALE: return DISK_REMOVED;
  default: return DISK_BROKEN;
  }
}

DiskFault disk_claim(int fd, int64_t bytes, int64_t reserve_bytes) {
  int64_t claimed = claimed_bytes += bytes + OVERHEAD_BYTES;
  struct statvfs disk;
  if (fstatvfs(fd, &disk)) return disk_fault_of(errno);
  return bytes && (int64_t)disk.f_bavail * (int64_t)disk.f_frsize - claimed < reserve_bytes ? DISK_FULL : DISK_SOUND;
}

void disk_release(int64_t bytes) { claimed_bytes -= bytes + OVERHEAD_BYTES; }

void disk_set_fault(Call *call) {
  char folder[PATH_MAX] = "";
  DiskFault fault = choice_argument(call, "fault", DISK_FAULTS);
  if (has_argument(call, "folder")) string_argument(call, "folder", folder, sizeof folder);
  if (call->error.code) return;
  pthread_mutex_lock(&lock);
  strcpy(faked_folder, folder);
  faked_fault = fault;
  pthread_mutex_unlock(&lock);
}

DiskFault disk_faked_fault(const char *path) {
  pthread_mutex_lock(&lock);
  size_t size = strlen(faked_folder);
  bool is_under = !size || (!strncmp(path, faked_folder, size) && (path[size] == '/' || path[size - 1] == '/'));
  DiskFault fault = is_under ? faked_fault : DISK_SOUND;
  pthread_mutex_unlock(&lock);
  return fault;
}
