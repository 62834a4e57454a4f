#include "video/pes_reader.h"

#include "base/clock.h"
#include "base/packet.h"

#include <stdlib.h>

enum { MAX_HEADER_BYTES = 9 + 255, GAP_TICKS = 90000 / 8 };

void pes_reader_start(PesReader *reader, Track *track, Timing timing) {
  *reader = (PesReader){.track = track, .timing = timing, .counter = NO_COUNTER, .last_dts = NO_TICKS};
}

static void hand_over(PesReader *reader) {
  if (reader->state != IN_PAYLOAD || !reader->gathered.size) return;
  reader->has_overflowed |=
      !track_push(reader->track, buffer_bytes(&reader->gathered), reader->gathered.size, reader->due_us);
  buffer_consume(&reader->gathered, reader->gathered.size);
  reader->due_us = NO_TIME;
}

// Frames are missing when decoding time leaps by much more than it did last.
static bool leaps(PesReader *reader, int64_t dts) {
  int64_t step = reader->last_dts == NO_TICKS ? 0 : ticks_between(reader->last_dts, dts),
          usual = llabs(reader->last_step);
  reader->last_dts = dts;
  reader->last_step = step;
  return usual && llabs(step) > 4 * usual + GAP_TICKS;
}

static void read_header(PesReader *reader, int64_t now) {
  PesHeader header;
  if (!pes_read_header(buffer_bytes(&reader->gathered), reader->gathered.size, &header)) {
    if (reader->gathered.size >= MAX_HEADER_BYTES) reader->state = AWAITING_START;
    return;
  }
  buffer_consume(&reader->gathered, header.header_size);
  reader->state = header.scrambled ? AWAITING_START : IN_PAYLOAD;
  reader->due_us = header.pts == NO_TICKS ? NO_TIME : reader->timing.due_us(reader->timing.context, &header, now);
  if (header.scrambled || (header.dts != NO_TICKS && leaps(reader, header.dts))) track_mark_gap(reader->track);
}

void pes_reader_take(PesReader *reader, const uint8_t *packet, int64_t now) {
  size_t size = packet_payload_size(packet);
  if (!size || packet_counter(packet) == reader->counter) // A packet may be sent twice (§2.4.3.3).
    return;
  reader->counter = packet_counter(packet);
  if (packet_is_scrambled(packet) || packet_starts_unit(packet)) {
    hand_over(reader);
    buffer_consume(&reader->gathered, reader->gathered.size);
    reader->state = packet_is_scrambled(packet) ? AWAITING_START : IN_HEADER;
  }
  if (reader->state != AWAITING_START) buffer_append(&reader->gathered, packet + PACKET_SIZE - size, size);
  if (reader->state == IN_HEADER) read_header(reader, now);
}

bool pes_reader_flush(PesReader *reader) {
  hand_over(reader);
  bool has_overflowed = reader->has_overflowed;
  reader->has_overflowed = false;
  return !has_overflowed;
}

void pes_reader_stop(PesReader *reader) {
  if (reader->track) track_abandon(reader->track);
  buffer_free(&reader->gathered);
  *reader = (PesReader){0};
}
