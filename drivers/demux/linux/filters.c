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

int pid_rank(const PidRanking *ranking, int pid) {
  int rank = 0;
  while (rank < ranking->count && ranking->pids[rank] != pid) rank++;
  return rank;
}

static bool passes(const KernelFilters *filters, int pid) {
  for (int i = 0; i < filters->count; i++)
    if (filters->open[i].pid == pid) return true;
  return false;
}

// Closes the filter that is needed least, unless its rank is before `from`.
static bool drop_least(KernelFilters *filters, const PidRanking *wanted, int from) {
  int least = -1;
  for (int i = 0; i < filters->count; i++) {
    int rank = pid_rank(wanted, filters->open[i].pid);
    if (rank < from) continue;
    from = rank;
    least = i;
  }
  if (least < 0) return false;
  close(filters->open[least].fd);
  filters->open[least] = filters->open[--filters->count];
  return true;
}

void kernel_filters_set(KernelFilters *filters, const char *path, const PidRanking *wanted, Error *error) {
  if (!filters->is_selective && (filters->count || add(filters, path, ALL_PIDS, error) || error->code)) return;
  filters->is_selective = true;
  while (drop_least(filters, wanted, wanted->count)) continue;
  for (int rank = 0; rank < wanted->count; rank++) {
    int pid = wanted->pids[rank];
    if (passes(filters, pid) || add(filters, path, pid, error)) continue;
    if (drop_least(filters, wanted, rank) && add(filters, path, pid, error)) continue;
    if (rank < wanted->named_count)
      fail(error, ERROR_LIMIT, "The DVB device %s has too few filters: watch or record less at once", path);
    return;
  }
}

void kernel_filters_close(KernelFilters *filters) {
  while (filters->count) close(filters->open[--filters->count].fd);
  filters->is_selective = false;
}
