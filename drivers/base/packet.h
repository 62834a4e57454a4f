// Fields of a transport packet (ISO/IEC 13818-1 §2.4.3.2) and of the PES header inside it (§2.4.3.6).
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PACKET_SIZE = 188, SYNC_BYTE = 0x47, PID_COUNT = 0x2000, NULL_PID = 0x1FFF };

// Timestamps are 33-bit counts of a 90 kHz clock.
#define TICKS_MASK ((INT64_C(1) << 33) - 1)
#define NO_TICKS INT64_C(-1)

static inline int64_t ticks_to_us(int64_t ticks) { return ticks * 100 / 9; }
static inline int64_t us_to_ticks(int64_t us) { return us * 9 / 100; }

// How far `to` lies after `from`, the short way round the 33-bit circle.
static inline int64_t ticks_between(int64_t from, int64_t to) {
  int64_t distance = (to - from) & TICKS_MASK;
  return distance > TICKS_MASK / 2 ? distance - TICKS_MASK - 1 : distance;
}

static inline int packet_pid(const uint8_t *packet) { return (packet[1] & 0x1F) << 8 | packet[2]; }
static inline bool packet_is_damaged(const uint8_t *packet) { return packet[1] & 0x80; }
static inline bool packet_starts_unit(const uint8_t *packet) { return packet[1] & 0x40; }
static inline bool packet_is_scrambled(const uint8_t *packet) { return packet[3] & 0x80; }
static inline bool packet_has_payload(const uint8_t *packet) { return packet[3] & 0x10; }
static inline int packet_counter(const uint8_t *packet) { return packet[3] & 0x0F; }

static inline void packet_set_counter(uint8_t *packet, int counter) {
  packet[3] = (packet[3] & 0xF0) | (counter & 0x0F);
}

// The payload is the last so many bytes of the packet.
static inline size_t packet_payload_size(const uint8_t *packet) {
  int header = packet[3] & 0x20 ? 5 + packet[4] : 4;
  return packet_has_payload(packet) && header < PACKET_SIZE ? PACKET_SIZE - header : 0;
}

// The 90 kHz base of the programme clock reference, or NO_TICKS.
int64_t packet_pcr(const uint8_t *packet);
void packet_set_pcr(uint8_t *packet, int64_t ticks);

typedef struct {
  int stream_id;
  bool scrambled;
  size_t header_size;
  size_t total_size; // Header included; 0 when the length is left open, as video may.
  int64_t pts, dts;  // NO_TICKS when absent. Without a DTS of its own, `dts` is the PTS.
} PesHeader;

// False unless the bytes begin with a whole PES header.
bool pes_read_header(const uint8_t *bytes, size_t size, PesHeader *header);
void pes_shift_timestamps(uint8_t *bytes, const PesHeader *header, int64_t ticks);
