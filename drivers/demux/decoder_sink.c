#include "demux/sink.h"

#include "video/decoder.h"

#include <stdlib.h>

typedef struct {
  Sink sink;
  int decoder;
} DecoderSink;

static bool feed(Sink *sink, const uint8_t *packets, size_t count) {
  return decoder_feed(((DecoderSink *)sink)->decoder, packets, count);
}

static void detach(Sink *sink) { free(sink); }

Sink *decoder_sink_open(int decoder) {
  DecoderSink *self = allocate(sizeof *self);
  *self = (DecoderSink){{feed, detach}, decoder};
  return &self->sink;
}
