#include "demux/sink.h"

#include "base/clock.h"
#include "base/packet.h"
#include "video/decoder.h"

#include <stdlib.h>

typedef struct {
  Sink sink;
  int decoder;
} DecoderSink;

static bool feed(Sink *sink, const uint8_t *packets, size_t count) {
  int decoder = ((DecoderSink *)sink)->decoder;
  int64_t now = now_us();
  for (; count; count--, packets += PACKET_SIZE) decoder_take(decoder, packets, now);
  return decoder_flush(decoder);
}

static void detach(Sink *sink) { free(sink); }

Sink *decoder_sink_open(int decoder) {
  DecoderSink *self = allocate(sizeof *self);
  *self = (DecoderSink){{feed, detach}, decoder};
  return &self->sink;
}
