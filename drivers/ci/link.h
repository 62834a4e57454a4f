// The link layer (EN 50221 §A.3): TPDUs in fragments that fit the agreed buffer. Both ends use it.
#pragma once

#include "ci/object.h"

enum { MIN_LINK_BUFFER = 16, MAX_LINK_BUFFER = 0xFFFF };

// One TPDU on its way in. The transport layer has one exchange at a time, so fragments do not interleave.
typedef struct {
  Buffer tpdu;
  uint8_t connection;
  bool is_partial;
} Reassembly;

typedef enum { LINK_PARTIAL, LINK_COMPLETE, LINK_MALFORMED } LinkResult;

// Moves as much of `tpdu` as fits into `lpdu`, in place of what that held.
void link_fragment(Reader *tpdu, uint8_t connection, size_t buffer_size, Buffer *lpdu);
// A complete TPDU lasts until the next call.
LinkResult link_reassemble(Reassembly *reassembly, Reader lpdu, size_t buffer_size);
