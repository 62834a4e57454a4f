// Finds the header that a decoder starts from, without knowing the codec: an MPEG-2 sequence header, an H.264
// sequence parameter set or an HEVC video parameter set. Not every broadcaster sets random_access_indicator.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A zeroed one waits for the start of a PES packet.
typedef struct {
  size_t bytes_left;
  uint64_t recent_bytes;
} KeyFrameSearch;

// Takes each packet of one PID. True at the one which shows that the PES packet under way holds a key frame.
bool key_frame_search(KeyFrameSearch *search, const uint8_t *packet);
