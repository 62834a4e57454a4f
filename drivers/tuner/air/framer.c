#include "tuner/air/framer.h"

static const size_t STRIDES[] = {188, 192, 204};
enum { PROOF_PACKETS = 5, PROOF_BYTES = PROOF_PACKETS * 204, TIMECODE_BYTES = 192 - PACKET_SIZE };

static size_t find_stride(const uint8_t *bytes, size_t size, bool believes_short_run) {
  for (size_t i = 0; i < COUNT(STRIDES); i++) {
    size_t run = 0;
    while (run < PROOF_PACKETS && run * STRIDES[i] < size && bytes[run * STRIDES[i]] == SYNC_BYTE) run++;
    bool reaches_end = run * STRIDES[i] >= size && (run > 1 || size == PACKET_SIZE);
    if (run == PROOF_PACKETS || (believes_short_run && reaches_end)) return STRIDES[i];
  }
  return 0;
}

// The sync byte is a 'G', which regular text can repeat at just the right distance.
static bool is_text(const uint8_t *bytes, size_t size) {
  for (size_t i = 0; i < size && i < PROOF_BYTES; i++)
    if (bytes[i] < '\t' || bytes[i] == 0xFF) return false;
  return true;
}

static void cut(Framer *framer, bool has_ended) {
  uint8_t *bytes = buffer_bytes(&framer->pending);
  size_t size = framer->pending.size, at = framer->skip;
  while (at + PACKET_SIZE <= size) {
    if (bytes[at] != SYNC_BYTE) framer->stride = 0;
    if (!framer->stride && size - at < PROOF_BYTES && !has_ended) break;
    // One file of junk in a hundred ends in what passes for two packets.
    bool believes_short_run = framer->has_synced || framer->offset + at <= TIMECODE_BYTES;
    if (!framer->stride) {
      size_t stride = find_stride(bytes + at, size - at, believes_short_run);
      if (stride && !is_text(bytes + at, size - at)) framer->stride = stride;
    }
    framer->has_synced |= framer->stride;
    if (framer->stride) framer->sink.take(framer->sink.context, bytes + at, framer->offset + at);
    at += framer->stride ? framer->stride : 1;
  }
  framer->skip = at > size ? at - size : 0;
  framer->offset += at - framer->skip;
  buffer_consume(&framer->pending, at - framer->skip);
}

void framer_restart(Framer *framer, int64_t offset) {
  buffer_consume(&framer->pending, framer->pending.size);
  framer->offset = offset;
  framer->stride = framer->skip = 0;
}

void framer_push(Framer *framer, const uint8_t *bytes, size_t size) {
  buffer_append(&framer->pending, bytes, size);
  cut(framer, false);
}

void framer_end(Framer *framer) { cut(framer, true); }
