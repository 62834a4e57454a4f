#include "video/ffmpeg/module.h"

#include <libswscale/swscale.h>

enum { QUANTISER = 3 };

struct JpegEncoder {
  AVCodecContext *context;
  struct SwsContext *converter;
  AVFrame *frame;
  AVPacket *packet;
  bool is_ready;
};

static bool prepare(JpegEncoder *self, int width, int height) {
  const AVCodec *mjpeg = avcodec_find_encoder(AV_CODEC_ID_MJPEG);
  self->context = avcodec_alloc_context3(mjpeg);
  self->converter = sws_getContext(width, height, AV_PIX_FMT_RGBA, width, height, AV_PIX_FMT_YUVJ420P,
                                   SWS_FAST_BILINEAR, NULL, NULL, NULL);
  self->frame = av_frame_alloc();
  self->packet = av_packet_alloc();
  if (!mjpeg || !self->context || !self->converter || !self->frame || !self->packet) return false;
  self->frame->width = self->context->width = width;
  self->frame->height = self->context->height = height;
  self->frame->format = self->context->pix_fmt = AV_PIX_FMT_YUVJ420P;
  self->frame->quality = QUANTISER * FF_QP2LAMBDA;
  self->frame->pts = 0;
  self->context->time_base = (AVRational){1, 25};
  self->context->flags |= AV_CODEC_FLAG_QSCALE;
  AVDictionary *options = NULL;
  av_dict_set(&options, "huffman", "default", 0); // Optimal tables take a second pass for a few percent.
  bool is_open = !avcodec_open2(self->context, mjpeg, &options);
  av_dict_free(&options);
  return is_open && !av_frame_get_buffer(self->frame, 0);
}

const uint8_t *jpeg_encode(JpegEncoder **slot, const uint8_t *rgba, int width, int height, size_t *size) {
  if (!*slot && (*slot = av_mallocz(sizeof **slot))) (*slot)->is_ready = prepare(*slot, width, height);
  JpegEncoder *self = *slot;
  if (!self || !self->is_ready || av_frame_make_writable(self->frame)) return NULL;
  sws_scale(self->converter, (const uint8_t *const[4]){rgba}, (int[4]){width * 4}, 0, height, self->frame->data,
            self->frame->linesize);
  self->frame->pts++;
  if (avcodec_send_frame(self->context, self->frame) || avcodec_receive_packet(self->context, self->packet))
    return NULL;
  *size = self->packet->size;
  return self->packet->data;
}
