#include "demux/linux/filters.h"

#include "base/device.h"

#include <fcntl.h>
#include <linux/dvb/dmx.h>
#include <sys/ioctl.h>
#include <unistd.h>

// Each takes a descriptor of its own: DMX_ADD_PID is only for filters that bypass the DVR device.
static bool add(KernelFilters *filters, const char *path, int pid, Error *error) {
  int fd = filters->count < MAX_KERNEL_FILTERS ? device_open(path, O_RDWR | O_NONBLOCK, error) : -1;
  if (fd < 0) return false;
  struct dmx_pes_filter_params filter = {.pid = pid,
                                         .input = DMX_IN_FRONTEND,
                                         .output = DMX_OUT_TS_TAP,
                                         .pes_type = DMX_PES_OTHER,
                                         .flags = DMX_IMMEDIATE_START};
  if (ioctl(fd, DMX_SET_PES_FILTER, &filter) < 0) {
    close(fd);
    return false;
  }
  filters->open[filters->count].fd = fd;
  filters->open[filters->count++].pid = pid;
  return true;
}

void kernel_filters_set(KernelFilters *filters, const char *path, const PidSet *wanted, Error *error) {
  if (filters->count ? filters->open[0].pid == ALL_PIDS : add(filters, path, ALL_PIDS, error)) return;
  PidSet kept = {0};
  for (int i = filters->count - 1; i >= 0; i--) {
    if (pid_set_names(wanted, filters->open[i].pid)) {
      pid_set_add(&kept, filters->open[i].pid);
    } else {
      close(filters->open[i].fd);
      filters->open[i] = filters->open[--filters->count];
    }
  }
  for (int pid = 0; pid < PID_COUNT && !error->code; pid++)
    if (pid_set_names(wanted, pid) && !pid_set_names(&kept, pid) && !add(filters, path, pid, error))
      fail(error, ERROR_LIMIT, "The DVB device %s has no filter left for PID %d: watch or record less at once", path,
           pid);
}

void kernel_filters_close(KernelFilters *filters) {
  while (filters->count) close(filters->open[--filters->count].fd);
}
