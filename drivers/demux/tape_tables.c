#include "demux/tape_tables.h"

#include "base/crc.h"

#include <string.h>

enum { PMT_TABLE = 2, SECTION_HEADER = 3, PMT_HEADER = 12, TRACK_HEADER = 5, CRC_SIZE = 4, STUFFING = 0xFF };

static int read_pid(const uint8_t *at) { return (at[0] & 0x1F) << 8 | at[1]; }
static size_t read_length(const uint8_t *at) { return (at[0] & 0x0F) << 8 | at[1]; }

// MPEG-1, MPEG-2, H.264 and HEVC (ISO/IEC 13818-1 table 2-34).
static bool has_key_frames(int stream_type) {
  return stream_type == 0x01 || stream_type == 0x02 || stream_type == 0x1B || stream_type == 0x24;
}

// ISO/IEC 13818-1 §2.4.4.8
static void read_tracks(TapeTables *self) {
  const uint8_t *pmt = self->pmt.bytes;
  memset(self->has_pid, 0, sizeof self->has_pid);
  self->has_pid[read_pid(pmt + 8)] = true;
  self->video_pid = NULL_PID;
  for (size_t at = PMT_HEADER + read_length(pmt + 10); at + TRACK_HEADER + CRC_SIZE <= self->pmt.size;
       at += TRACK_HEADER + read_length(pmt + at + 3)) {
    self->has_pid[read_pid(pmt + at + 1)] = true;
    if (self->video_pid == NULL_PID && has_key_frames(pmt[at])) self->video_pid = read_pid(pmt + at + 1);
  }
  self->has_pid[0] = self->has_pid[NULL_PID] = false;
}

static bool adopt(TapeTables *self, const Section *section) {
  const uint8_t *bytes = section->bytes;
  bool is_ours = section->size >= PMT_HEADER + CRC_SIZE && bytes[0] == PMT_TABLE &&
                 (bytes[3] << 8 | bytes[4]) == self->service_id && bytes[5] & 1;
  if (!is_ours || crc32(bytes, section->size)) return false;
  self->pmt = *section;
  read_tracks(self);
  return true;
}

// A section too long for a PMT is counted through, as one may follow it.
static bool gather(TapeTables *self, const uint8_t *byte, const uint8_t *end, bool may_start) {
  Section *section = &self->arriving;
  bool is_found = false;
  for (; byte < end && (section->size || (may_start && *byte != STUFFING)); byte++) {
    if (section->size < MAX_PMT_BYTES) section->bytes[section->size] = *byte;
    if (++section->size < SECTION_HEADER + read_length(section->bytes + 1)) continue;
    if (section->size <= MAX_PMT_BYTES) is_found |= adopt(self, section);
    section->size = 0;
  }
  return is_found;
}

bool tape_tables_take(TapeTables *self, const uint8_t *packet) {
  const uint8_t *end = packet + PACKET_SIZE, *payload = end - packet_payload_size(packet);
  if (payload == end || packet_is_damaged(packet)) return false;
  if (!packet_starts_unit(packet)) return gather(self, payload, end, false);
  const uint8_t *start = *payload < end - payload ? payload + 1 + *payload : end;
  bool is_found = gather(self, payload + 1, start, false);
  self->arriving.size = 0;
  return gather(self, start, end, true) || is_found;
}

void tape_tables_move(TapeTables *self, int pmt_pid) {
  if (pmt_pid == self->pmt_pid) return;
  self->pmt_pid = pmt_pid;
  self->pat_version = (self->pat_version + 1) % 32;
  self->arriving.size = 0;
}

static void write_section(Buffer *out, int pid, int *counter, const uint8_t *bytes, size_t size) {
  for (bool is_first = true; size; is_first = false) {
    uint8_t packet[PACKET_SIZE] = {SYNC_BYTE, is_first << 6 | pid >> 8, pid, 0x10 | *counter};
    size_t header = 4 + is_first, part = size < PACKET_SIZE - header ? size : PACKET_SIZE - header;
    memset(packet + header, STUFFING, PACKET_SIZE - header);
    memcpy(packet + header, bytes, part);
    buffer_append(out, packet, PACKET_SIZE);
    *counter = (*counter + 1) % 16;
    bytes += part;
    size -= part;
  }
}

// ISO/IEC 13818-1 §2.4.4.3
void tape_tables_write(TapeTables *self, Buffer *out) {
  int stream = self->transport_stream_id, service = self->service_id, pid = self->pmt_pid;
  uint8_t pat[16] = {0, 0xB0, 13,           stream >> 8, stream,          0xC1 | self->pat_version << 1,
                     0, 0,    service >> 8, service,     0xE0 | pid >> 8, pid};
  uint32_t crc = crc32(pat, sizeof pat - CRC_SIZE);
  for (int i = 0; i < CRC_SIZE; i++) pat[sizeof pat - 1 - i] = crc >> 8 * i;
  write_section(out, 0, &self->pat_counter, pat, sizeof pat);
  write_section(out, pid, &self->pmt_counter, self->pmt.bytes, self->pmt.size);
}
