#include "demux/tape_cutter.h"

#include "base/clock.h"

#include <string.h>

enum { DISCONTINUITY = 0x80 };
#define MAX_HOLD_US (500 * MILLISECOND_US)
// Some radio services list a video track that carries nothing.
#define MAX_VIDEO_SILENCE_US (3 * SECOND_US)

// A packet without payload, which lets the PID's counter jump to that of `next` (ISO/IEC 13818-1 §2.4.3.5).
static void mark_break(const uint8_t *next, Buffer *out) {
  uint8_t packet[PACKET_SIZE] = {SYNC_BYTE, next[1] & 0x1F, next[2], 0x20, PACKET_SIZE - 5, DISCONTINUITY};
  memset(packet + 6, 0xFF, PACKET_SIZE - 6);
  packet_set_counter(packet, packet_counter(next) - packet_has_payload(next));
  buffer_append(out, packet, PACKET_SIZE);
}

static void emit(TapeCutter *self, const uint8_t *packet, Buffer *out) {
  bool *has_begun = &self->has_begun[packet_pid(packet)];
  if (!*has_begun) {
    // The tail of a PES packet is of no use without its head.
    if (!packet_starts_unit(packet) && packet_pcr(packet) == NO_TICKS) return;
    if (self->is_resumed) mark_break(packet, out);
    *has_begun = true;
  }
  buffer_append(out, packet, PACKET_SIZE);
  if (!self->is_resumed || self->has_clock || packet_pcr(packet) == NO_TICKS) return;
  buffer_bytes(out)[out->size - PACKET_SIZE + 5] |= DISCONTINUITY;
  self->has_clock = true;
}

static void emit_tables(TapeCutter *self, Buffer *out) {
  static Buffer packets;
  tape_tables_write(&self->tables, &packets);
  for (; packets.size; buffer_consume(&packets, PACKET_SIZE)) emit(self, buffer_bytes(&packets), out);
}

void tape_cutter_flush(TapeCutter *self, Buffer *out) {
  if (self->is_rolling && self->are_tables_due) emit_tables(self, out);
  for (size_t i = 0; self->is_rolling && i < self->held_count; i++) emit(self, self->held[i], out);
  self->held_count = 0;
  self->are_tables_due = false;
}

static void take_table(TapeCutter *self, const uint8_t *packet, int64_t now, Buffer *out) {
  if (!tape_tables_take(&self->tables, packet)) return;
  if (!self->video_heard_us) self->video_heard_us = now;
  if (self->tables.video_pid == NULL_PID || now - self->video_heard_us > MAX_VIDEO_SILENCE_US) self->is_rolling = true;
  self->are_tables_due = true;
  if (!self->held_count) tape_cutter_flush(self, out);
}

static void take_track(TapeCutter *self, const uint8_t *packet, int64_t now, Buffer *out) {
  bool is_video = packet_pid(packet) == self->tables.video_pid && !packet_is_damaged(packet);
  bool starts_picture = is_video && packet_starts_unit(packet);
  if (is_video) self->video_heard_us = now;
  if (starts_picture) {
    tape_cutter_flush(self, out);
    self->held_since_us = now;
  } else if (!self->held_count) {
    if (self->is_rolling) emit(self, packet, out);
    return;
  }
  memcpy(self->held[self->held_count++], packet, PACKET_SIZE);
  bool is_key_frame = is_video && key_frame_search(&self->search, packet);
  if (is_key_frame) self->is_rolling = self->are_tables_due = true;
  if (!self->search.bytes_left || self->held_count == MAX_HELD_PACKETS) tape_cutter_flush(self, out);
}

void tape_cutter_take(TapeCutter *self, const uint8_t *packet, size_t count, Buffer *out) {
  int64_t now = now_us();
  for (; count; count--, packet += PACKET_SIZE) {
    int pid = packet_pid(packet);
    if (pid != self->tables.pmt_pid) {
      if (self->tables.has_pid[pid]) take_track(self, packet, now, out);
      continue;
    }
    take_table(self, packet, now, out);
    if (packet_pcr(packet) == NO_TICKS || !self->tables.has_pid[pid]) continue;
    // The PMT's own PID may carry the clock. That goes on alone, after the tables, under their last counter.
    uint8_t clock[PACKET_SIZE] = {SYNC_BYTE, pid >> 8, pid, 0x20, PACKET_SIZE - 5, packet[5] & (DISCONTINUITY | 0x10)};
    memcpy(clock + 6, packet + 6, 6);
    memset(clock + 12, 0xFF, PACKET_SIZE - 12);
    packet_set_counter(clock, self->tables.pmt_counter - 1);
    if (self->is_rolling) emit(self, clock, out);
  }
  if (self->held_count && now - self->held_since_us > MAX_HOLD_US) tape_cutter_flush(self, out);
}
