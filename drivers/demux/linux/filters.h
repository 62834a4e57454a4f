// The kernel's PID filters, which choose what reaches the DVR device. Setting one may wait for the hardware.
#pragma once

#include "base/error.h"
#include "demux/pid_set.h"

enum { MAX_KERNEL_FILTERS = 128 };

// The most needed first. To go without one of the first `named_count` is a failure.
typedef struct {
  uint16_t pids[MAX_KERNEL_FILTERS];
  int count, named_count;
} PidRanking;

// A zeroed one passes nothing.
typedef struct {
  struct {
    int fd, pid;
  } open[MAX_KERNEL_FILTERS];
  int count;
  bool is_selective; // The demux has refused to pass the whole multiplex.
} KernelFilters;

// The place of the PID, or `count`.
int pid_rank(const PidRanking *ranking, int pid);

// Passes the whole multiplex, so that no change of route waits for the hardware. Where the demux at `path` cannot,
// passes as many of the ranked PIDs as it has filters for.
void kernel_filters_set(KernelFilters *filters, const char *path, const PidRanking *wanted, Error *error);
void kernel_filters_close(KernelFilters *filters);
