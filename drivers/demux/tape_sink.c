#include "demux/sink.h"

#include "base/clock.h"
#include "demux/tape_cutter.h"
#include "demux/tape_file.h"
#include "rpc/connection.h"

#include <stdlib.h>
#include <unistd.h>

enum { MAX_QUEUED_BYTES = 48 << 20, MAX_TAPES = 128 };
#define MAX_BYTES (INT64_C(1) << 52)
#define WRITE_PERIOD_US (200 * MILLISECOND_US)
#define WATCH_PERIOD_US (100 * MILLISECOND_US)
#define EAGER_PERIOD_US (10 * MILLISECOND_US)
// Long enough for a sleeping disk to spin up. A faked stall is given less, as someone is waiting to see it.
#define MAX_STALL_US (15 * SECOND_US)
#define MAX_FAKED_STALL_US (500 * MILLISECOND_US)
#define MAX_FINISH_US SECOND_US

// It outlives its route, until the thread is done.
typedef struct TapeSink {
  Sink sink;
  uint32_t route;
  TapeCutter cutter;
  TapeFile file;
  struct TapeSink *leader; // The ring whose packets stand in for its own, while it copies them.
  int64_t queued_end, reported_end;
  bool is_closed, has_ended;
  Timer watch;
  struct TapeSink *next;
} TapeSink;

static TapeSink *tapes;
static int tape_count;
static Buffer cut;

static bool queue_cut(TapeSink *self) {
  bool fits = !cut.size || spool_put(&self->file.spool, buffer_bytes(&cut), cut.size);
  if (fits)
    self->queued_end += cut.size;
  else
    tape_file_fail(&self->file, DISK_SLOW);
  buffer_consume(&cut, cut.size);
  return fits;
}

// Between two deliveries both have been offered the same packets, so the join has no gap and no repeat.
static void take_over(TapeSink *self) {
  if (!self->leader) return;
  if (self->leader->file.fault)
    self->cutter.is_resumed = true;
  else
    self->cutter = self->leader->cutter;
  self->file.copy_until = self->leader->queued_end;
  self->leader = NULL;
}

static bool take_packets(Sink *sink, const uint8_t *packets, size_t count) {
  TapeSink *self = (TapeSink *)sink;
  if (self->file.fault) return false;
  if (!self->leader) tape_cutter_take(&self->cutter, packets, count, &cut);
  return queue_cut(self);
}

static void report(TapeSink *self, const char *state) {
  self->reported_end = self->file.end;
  Buffer fields = {0};
  pack_map(&fields, 3);
  pack_int_field(&fields, "route", self->route);
  pack_int_field(&fields, "endBytes", self->reported_end);
  pack_string_field(&fields, "state", state);
  rpc_notify(TOPIC_EVENTS, "tape.changed", &fields);
}

static bool is_being_copied(const TapeSink *self) {
  for (const TapeSink *tape = tapes; tape; tape = tape->next)
    if (tape->file.source == &self->file) return true;
  return false;
}

static void discard(TapeSink *self) {
  TapeSink **link = &tapes;
  while (*link != self) link = &(*link)->next;
  *link = self->next;
  tape_count--;
  buffer_free(&self->file.spool.queue);
  free(self);
}

static void watch(void *context) {
  TapeSink *self = context;
  TapeFile *file = &self->file;
  bool is_done = file->is_done;
  int64_t patience_us = disk_faked_fault(file->path) == DISK_SLOW ? MAX_FAKED_STALL_US : MAX_STALL_US;
  if (!is_done && now_us() - file->progress_us > patience_us) tape_file_fail(file, DISK_SLOW);
  if (file->has_caught_up || !file->source) take_over(self);
  if (!self->has_ended) {
    self->has_ended = is_done || file->fault == DISK_SLOW;
    if (self->has_ended)
      report(self, file->fault ? DISK_FAULTS[file->fault] : "closed");
    else if (file->is_open && file->end != self->reported_end)
      report(self, "writing");
  }
  bool is_awaited = !self->has_ended && (self->is_closed || self->reported_end < 0);
  if (is_done && self->is_closed && !is_being_copied(self))
    discard(self);
  else
    timer_start(&self->watch, is_awaited ? EAGER_PERIOD_US : WATCH_PERIOD_US);
}

static void close_tape(Sink *sink) {
  TapeSink *self = (TapeSink *)sink;
  take_over(self);
  for (TapeSink *tape = tapes; tape; tape = tape->next)
    if (tape->leader == self) take_over(tape);
  tape_cutter_flush(&self->cutter, &cut);
  queue_cut(self);
  spool_close(&self->file.spool);
  self->is_closed = true;
  timer_start(&self->watch, EAGER_PERIOD_US);
}

static TapeSink *tape_argument(Call *call, const char *name) {
  uint32_t route = int_argument(call, name, 0, UINT32_MAX);
  for (TapeSink *tape = tapes; tape; tape = tape->next)
    if (!tape->is_closed && tape->route == route) return tape;
  fail(&call->error, ERROR_NOT_FOUND, "route %u is not writing a tape", route);
  return NULL;
}

static int64_t offset_argument(Call *call, const char *name) {
  int64_t bytes = optional_int_argument(call, name, 0, MAX_BYTES, 0);
  if (bytes % PACKET_SIZE) fail(&call->error, ERROR_INVALID_ARGUMENT, "%s must be a multiple of %d", name, PACKET_SIZE);
  return bytes;
}

static int pmt_pid_argument(Call *call) { return int_argument(call, "pmtPid", 1, NULL_PID - 1); }

static void read_arguments(TapeSink *self, Call *call) {
  TapeFile *file = &self->file;
  string_argument(call, "path", file->path, sizeof file->path);
  self->cutter.tables.transport_stream_id = int_argument(call, "transportStreamId", 0, UINT16_MAX);
  self->cutter.tables.service_id = int_argument(call, "serviceId", 0, UINT16_MAX);
  self->cutter.tables.pmt_pid = pmt_pid_argument(call);
  file->reserve_bytes = optional_int_argument(call, "reserveBytes", 0, MAX_BYTES, 0);
  file->ring_bytes = offset_argument(call, "ringBytes");
  file->end = self->queued_end = offset_argument(call, "endBytes");
  self->cutter.is_resumed = self->queued_end;
  if (!has_argument(call, "keepRoute")) return;
  self->leader = tape_argument(call, "keepRoute");
  file->source = self->leader ? &self->leader->file : NULL;
  file->copy_from = offset_argument(call, "keepFromBytes");
  file->copy_until = OPEN_ENDED;
}

Sink *tape_sink_open(Call *call, uint32_t route) {
  TapeSink *self = allocate(sizeof *self);
  self->sink = (Sink){take_packets, close_tape};
  self->route = route;
  self->reported_end = -1;
  self->watch = (Timer){.fire = watch, .context = self};
  self->file.spool = spool_make(MAX_QUEUED_BYTES, WRITE_PERIOD_US);
  read_arguments(self, call);
  if (!call->error.code && (tape_count == MAX_TAPES || !tape_file_start(&self->file)))
    fail(&call->error, ERROR_LIMIT, "cannot start a thread to write %s", self->file.path);
  if (call->error.code) {
    free(self);
    return NULL;
  }
  self->next = tapes;
  tapes = self;
  tape_count++;
  timer_start(&self->watch, EAGER_PERIOD_US);
  return &self->sink;
}

void tape_sinks_finish(void) {
  int64_t deadline_us = now_us() + MAX_FINISH_US;
  for (const TapeSink *tape = tapes; tape; tape = tape->next)
    while (!tape->file.is_done && now_us() < deadline_us) usleep(MILLISECOND_US);
}

static void update(Call *call) {
  TapeSink *self = tape_argument(call, "route");
  int pmt_pid = pmt_pid_argument(call);
  if (!call->error.code) tape_tables_move(&self->cutter.tables, pmt_pid);
}

const Method TAPE_METHODS[] = {{"tape.update", update}, {"disk.setFault", disk_set_fault}, {0}};
