#include "demux/sink.h"

#include "base/clock.h"
#include "base/key_frame.h"
#include "base/packet.h"
#include "video/decoder.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_KEPT_BYTES = 16 << 20 };
#define MAX_AGE_US (10 * SECOND_US)
// A parser knows that a frame is whole when the next starts, and each field may have a PES packet of its own.
enum { UNITS_UNTIL_WHOLE = 2 };
// How many seconds of stream a decoder is taken to make up in a second.
enum { CATCH_UP_RATE = 2 };

typedef struct {
  int64_t arrived_us;
  uint8_t packet[PACKET_SIZE];
} Kept;

// The start of a PES packet of the video.
typedef struct {
  uint64_t number, position; // The position counts all the bytes ever kept.
  int64_t due_us;
} Unit;

typedef struct {
  Sink sink;
  int video_pid;
  Sync sync;
  KeyFrameSearch search;
  Unit unit;         // The one under way.
  Buffer key_frames; // Of Units, oldest first.
  Buffer kept;       // Of Kepts, from the first key frame or else from the unit under way.
  uint64_t position; // Of the first that is kept.
} StandbySink;

static const Unit *key_frames(const StandbySink *self) { return (const Unit *)buffer_bytes(&self->key_frames); }
static const Kept *first_kept(const StandbySink *self) { return (const Kept *)buffer_bytes(&self->kept); }

static void drop_until(StandbySink *self, uint64_t position) {
  buffer_consume(&self->kept, position - self->position);
  self->position = position;
}

static void forget(StandbySink *self) {
  drop_until(self, self->position + self->kept.size);
  buffer_consume(&self->key_frames, self->key_frames.size);
  self->search = (KeyFrameSearch){0};
  self->unit.position = self->position;
  sync_reset(&self->sync);
}

// Frames arrive before their time. Motion starts sooner from the next key frame once the wait for it is shorter than
// catching up from the first.
static bool is_next_better(const StandbySink *self, int64_t now) {
  if (self->key_frames.size < 2 * sizeof(Unit)) return false;
  const Unit *first = key_frames(self), *next = first + 1;
  return self->unit.number - next->number >= UNITS_UNTIL_WHOLE &&
         (next->due_us - now) * CATCH_UP_RATE < now - first->due_us;
}

static void trim(StandbySink *self, int64_t now) {
  while (is_next_better(self, now)) buffer_consume(&self->key_frames, sizeof(Unit));
  drop_until(self, self->key_frames.size ? key_frames(self)->position : self->unit.position);
  while (self->kept.size > MAX_KEPT_BYTES || (self->kept.size && now - first_kept(self)->arrived_us > MAX_AGE_US)) {
    if (self->key_frames.size < 2 * sizeof(Unit)) {
      forget(self);
    } else {
      buffer_consume(&self->key_frames, sizeof(Unit));
      drop_until(self, key_frames(self)->position);
    }
  }
}

static void note_video(StandbySink *self, const uint8_t *packet, int64_t now) {
  if (packet_starts_unit(packet)) {
    size_t size = packet_payload_size(packet);
    PesHeader header;
    bool is_timed = pes_read_header(packet + PACKET_SIZE - size, size, &header) && header.pts != NO_TICKS;
    self->unit = (Unit){.number = self->unit.number + 1,
                        .position = self->position + self->kept.size,
                        .due_us = is_timed ? sync_due_us(&self->sync, header.pts, now) : now};
  }
  if (key_frame_search(&self->search, packet)) buffer_append(&self->key_frames, &self->unit, sizeof(Unit));
}

static bool keep(Sink *sink, const uint8_t *packet, size_t count) {
  StandbySink *self = (StandbySink *)sink;
  int64_t now = now_us();
  for (; count; count--, packet += PACKET_SIZE) {
    if (packet_is_damaged(packet)) continue;
    if (packet_pcr(packet) != NO_TICKS) sync_take_pcr(&self->sync, packet_pcr(packet), now);
    if (packet_pid(packet) == self->video_pid) note_video(self, packet, now);
    Kept kept = {.arrived_us = now};
    memcpy(kept.packet, packet, PACKET_SIZE);
    buffer_append(&self->kept, &kept, sizeof kept);
  }
  trim(self, now);
  return true;
}

static void close_standby(Sink *sink) {
  StandbySink *self = (StandbySink *)sink;
  buffer_free(&self->kept);
  buffer_free(&self->key_frames);
  free(self);
}

Sink *standby_sink_open(int video_pid) {
  StandbySink *self = allocate(sizeof *self);
  *self = (StandbySink){.sink = {keep, close_standby}, .video_pid = video_pid};
  sync_reset(&self->sync);
  return &self->sink;
}

void standby_sink_forget(Sink *sink) {
  if (sink->write == keep) forget((StandbySink *)sink);
}

void standby_sink_prime(Sink *sink, int decoder) {
  if (sink->write != keep) return;
  StandbySink *self = (StandbySink *)sink;
  trim(self, now_us());
  if (!self->key_frames.size || !decoder_join(decoder, self->video_pid, &self->sync)) return;
  for (const Kept *kept = first_kept(self), *end = kept + self->kept.size / sizeof *kept; kept < end; kept++)
    decoder_take(decoder, kept->packet, kept->arrived_us);
  decoder_flush(decoder);
}
