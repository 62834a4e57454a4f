#include "base/packet.h"

enum { PES_FIXED_HEADER = 9, TIMESTAMP_SIZE = 5 };

int64_t packet_pcr(const uint8_t *packet) {
  if (!(packet[3] & 0x20) || packet[4] < 7 || !(packet[5] & 0x10)) return NO_TICKS;
  return (int64_t)packet[6] << 25 | packet[7] << 17 | packet[8] << 9 | packet[9] << 1 | packet[10] >> 7;
}

void packet_set_pcr(uint8_t *packet, int64_t ticks) {
  ticks &= TICKS_MASK;
  packet[6] = ticks >> 25;
  packet[7] = ticks >> 17;
  packet[8] = ticks >> 9;
  packet[9] = ticks >> 1;
  packet[10] = (packet[10] & 0x7F) | (ticks & 1) << 7;
}

static int64_t read_timestamp(const uint8_t *at) {
  return (int64_t)(at[0] & 0x0E) << 29 | at[1] << 22 | (at[2] & 0xFE) << 14 | at[3] << 7 | at[4] >> 1;
}

static void write_timestamp(uint8_t *at, int64_t ticks) {
  at[0] = (at[0] & 0xF1) | (ticks >> 29 & 0x0E);
  at[1] = ticks >> 22;
  at[2] = ticks >> 14 | 1;
  at[3] = ticks >> 7;
  at[4] = ticks << 1 | 1;
}

static int timestamp_count(const uint8_t *bytes) {
  int count = bytes[7] >> 6 == 3 ? 2 : bytes[7] >> 7;
  return count * TIMESTAMP_SIZE <= bytes[8] ? count : 0;
}

bool pes_read_header(const uint8_t *bytes, size_t size, PesHeader *header) {
  if (size < PES_FIXED_HEADER || bytes[0] || bytes[1] || bytes[2] != 1 || (bytes[6] & 0xC0) != 0x80) return false;
  size_t length = bytes[4] << 8 | bytes[5];
  *header = (PesHeader){.stream_id = bytes[3],
                        .scrambled = bytes[6] & 0x30,
                        .header_size = PES_FIXED_HEADER + bytes[8],
                        .total_size = length ? length + 6 : 0};
  if (header->header_size > size) return false;
  int count = timestamp_count(bytes);
  header->pts = count ? read_timestamp(bytes + PES_FIXED_HEADER) : NO_TICKS;
  header->dts = count == 2 ? read_timestamp(bytes + PES_FIXED_HEADER + TIMESTAMP_SIZE) : header->pts;
  return true;
}

void pes_shift_timestamps(uint8_t *bytes, const PesHeader *header, int64_t ticks) {
  int count = timestamp_count(bytes);
  if (count >= 1) write_timestamp(bytes + PES_FIXED_HEADER, (header->pts + ticks) & TICKS_MASK);
  if (count == 2) write_timestamp(bytes + PES_FIXED_HEADER + TIMESTAMP_SIZE, (header->dts + ticks) & TICKS_MASK);
}
