// Demultiplexes every track into PES payloads, with no codec parser and no probing.

#include <libavformat/avformat.h>

#include "peer.h"

enum { BLOCK_BYTES = 348 * 188 };

typedef struct {
  const uint8_t *at;
  size_t left;
} Source;

static int read_block(void *opaque, uint8_t *to, int wanted) {
  Source *source = opaque;
  size_t size = FFMIN(source->left, (size_t)wanted);
  memcpy(to, source->at, size);
  source->at += size;
  source->left -= size;
  return size ? (int)size : AVERROR_EOF;
}

static Work parse(uint8_t *stream, size_t size) {
  Source source = {stream, size};
  AVIOContext *io = avio_alloc_context(av_malloc(BLOCK_BYTES), BLOCK_BYTES, 0, &source, read_block, NULL, NULL);
  AVFormatContext *format = avformat_alloc_context();
  format->pb = io;
  format->flags |= AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN;
  if (avformat_open_input(&format, NULL, av_find_input_format("mpegts"), NULL)) exit(1);

  Work work = {0};
  AVPacket *packet = av_packet_alloc();
  for (; av_read_frame(format, packet) >= 0; av_packet_unref(packet)) {
    work.items++;
    work.bytes += packet->size;
  }
  av_packet_free(&packet);
  avformat_close_input(&format);
  av_freep(&io->buffer);
  avio_context_free(&io);
  return work;
}
