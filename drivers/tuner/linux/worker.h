// The thread that works one tuner's frontend and filters. Any call to them may wait for I2C, USB or firmware.
#pragma once

#include "demux/linux/filters.h"
#include "tuner/linux/adapter.h"
#include "tuner/tuner.h"

typedef struct Worker Worker;

typedef struct {
  Reception reception;
  bool is_selective; // As in KernelFilters.
} WorkerReport;

// NULL on failure.
Worker *worker_make(Error *error);
// Each of these two replaces the order before it, closes the filters, and returns at once.
void worker_tune(Worker *worker, const Frontend *frontend, const Tuning *tuning);
void worker_release(Worker *worker);
void worker_filter(Worker *worker, const PidRanking *pids);
// How the last order stands. The loop is woken when that changes, or there is a new failure for `error`.
WorkerReport worker_report(Worker *worker, Error *error);
