#include "base/key_frame.h"

#include "base/packet.h"

// Captions and other SEI may come first, and push the header into a later packet.
enum { MAX_HEADERS_BYTES = 4096 };

bool key_frame_search(KeyFrameSearch *search, const uint8_t *packet) {
  const uint8_t *end = packet + PACKET_SIZE, *byte = end - packet_payload_size(packet);
  if (packet_starts_unit(packet)) {
    PesHeader header;
    bool is_video =
        !packet_is_scrambled(packet) && pes_read_header(byte, end - byte, &header) && (header.stream_id & 0xF0) == 0xE0;
    *search = (KeyFrameSearch){is_video ? MAX_HEADERS_BYTES : 0, UINT64_MAX};
    if (is_video) byte += header.header_size;
  }
  for (; byte < end && search->bytes_left; byte++) {
    search->bytes_left--;
    search->recent_bytes = search->recent_bytes << 8 | *byte;
    if ((search->recent_bytes >> 16 & 0xFFFFFF) != 1) continue;
    uint8_t code = search->recent_bytes >> 8;
    bool is_found = code == 0xB3 || (code & 0x9F) == 0x07 || (code == 0x40 && *byte == 0x01);
    // 0 starts an MPEG-2 picture, whose slices' codes would pass for parameter sets.
    if (is_found || !code) search->bytes_left = 0;
    if (is_found) return true;
  }
  return false;
}
