// Cuts a stream of bytes into 188-byte packets, as a demodulator would: it finds the sync, drops the
// extra bytes of 192 and 204-byte packets, and passes over junk.
#pragma once

#include "base/buffer.h"
#include "base/packet.h"

typedef struct {
  // `offset` is the packet's place in the stream. The callee may change the packet.
  void (*take)(void *context, uint8_t *packet, int64_t offset);
  void *context;
} PacketSink;

typedef struct {
  PacketSink sink;
  Buffer pending;
  int64_t offset; // Of the first pending byte.
  size_t stride;  // 0 while out of sync.
  size_t skip;    // Extra bytes of the last packet that are still to come.
  bool has_synced;
} Framer;

void framer_restart(Framer *framer, int64_t offset);
void framer_push(Framer *framer, const uint8_t *bytes, size_t size);
// The stream has ended, so a run of packets too short to prove the sync is believed,
// if it is the whole stream or the stream has had sync before.
void framer_end(Framer *framer);
