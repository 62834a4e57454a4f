// A live source for the air: a FIFO, or UDP with or without RTP. Its writer sets the pace.
#pragma once

#include "base/error.h"
#include "base/loop.h"
#include "tuner/air/framer.h"

typedef struct Feed Feed;

Feed *feed_open_fifo(const char *path, PacketSink sink, Error *error);
// Joins the group if the address is one. Port 0 takes a free port, and sets `*port` to it.
Feed *feed_open_udp(const char *address, int *port, PacketSink sink, Error *error);
void feed_close(Feed *feed);
