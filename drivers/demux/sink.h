// Where a route's packets go. No sink ever makes the loop wait: what it has no room for, it refuses.
#pragma once

#include "rpc/call.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Sink {
  // False when the packets were dropped.
  bool (*write)(struct Sink *sink, const uint8_t *packets, size_t count);
  void (*close)(struct Sink *sink);
} Sink;

// Holds packets until a socket is attached, then sends them in blocks.
Sink *socket_sink_open(void);
// False if the sink is of another kind, or has its reader.
bool socket_sink_is_free(const Sink *sink);
void socket_sink_attach(Sink *sink, int fd);

// Appends to the file, on a thread of its own.
Sink *file_sink_open(const char *path, Error *error);

// Writes one service of the multiplex as a recording or a ring. Not even opening or closing waits for the disk.
Sink *tape_sink_open(Call *call, uint32_t route);
// Gives closed tapes a moment to reach the disk, before the daemon ends.
void tape_sinks_finish(void);
extern const Method TAPE_METHODS[];

Sink *decoder_sink_open(int decoder);

// Keeps a programme's packets from a recent key frame on. The calls that follow pass over sinks of other kinds.
Sink *standby_sink_open(int video_pid);
void standby_sink_forget(Sink *sink);
// Feeds what is kept to the decoder, if that has yet to start on the same video.
void standby_sink_prime(Sink *sink, int decoder);
