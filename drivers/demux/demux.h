// Routes: each takes some PIDs of one tuner to one sink, like a filter of the Linux DVB demux.
#pragma once

#include "rpc/call.h"

void demux_feed(int tuner, const uint8_t *packets, size_t count);
// What the tuner delivers next does not follow from what came before.
void demux_interrupt(int tuner);
// Closes every route, so that its file is complete.
void demux_close_all(void);

extern const Method DEMUX_METHODS[];
