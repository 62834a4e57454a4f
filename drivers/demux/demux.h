// Routes: each takes some PIDs of one source to one sink, like a filter of the Linux DVB demux.
#pragma once

#include "demux/pid_set.h"
#include "rpc/call.h"

// A source is the number of a tuner or, below 0, stands for a player.
void demux_feed(int64_t source, const uint8_t *packets, size_t count);
// The decoder that the source is routed to, or NO_DECODER.
int demux_decoder_of(int64_t source);
// What the tuner's routes ask for, with the PMTs of the services that they record.
PidSet demux_pids_of(int tuner);
// What the tuner delivers next does not follow from what came before.
void demux_interrupt(int tuner);
// Closes every route, so that its file is complete.
void demux_close_all(void);

extern const Method DEMUX_METHODS[];
