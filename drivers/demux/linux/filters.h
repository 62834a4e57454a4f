// The kernel's PID filters, which choose what reaches the DVR device. Setting one may wait for the hardware.
#pragma once

#include "base/error.h"
#include "demux/pid_set.h"

enum { MAX_KERNEL_FILTERS = 128 };

// A zeroed one passes nothing.
typedef struct {
  struct {
    int fd, pid;
  } open[MAX_KERNEL_FILTERS];
  int count;
} KernelFilters;

// Passes the whole multiplex, so that no change of route waits for the hardware. Where the demux at `path` cannot,
// passes the PIDs that are named, as many as it has filters for.
void kernel_filters_set(KernelFilters *filters, const char *path, const PidSet *wanted, Error *error);
void kernel_filters_close(KernelFilters *filters);
