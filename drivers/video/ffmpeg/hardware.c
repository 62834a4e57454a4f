// Decoding on a V4L2 memory-to-memory device.
#include "video/ffmpeg/module.h"

#include <string.h>

// More than any decoder holds back. One that takes so many and gives nothing cannot decode the stream.
enum { MAX_UNANSWERED_PACKETS = 64 };

static const AVCodec *find_v4l2_decoder(enum AVCodecID id) {
  void *position = NULL;
  for (const AVCodec *codec; (codec = av_codec_iterate(&position));)
    if (codec->id == id && av_codec_is_decoder(codec) && codec->wrapper_name && !strcmp(codec->wrapper_name, "v4l2m2m"))
      return codec;
  return NULL;
}

bool hardware_open(HardwareDecoder *self, const AVCodecContext *software) {
  if (self->context) return true;
  // FFmpeg's V4L2 decoders give 8-bit 4:2:0 only.
  const AVCodec *decoder =
      self->is_wanted && software->pix_fmt == AV_PIX_FMT_YUV420P ? find_v4l2_decoder(software->codec_id) : NULL;
  AVCodecContext *context = decoder ? avcodec_alloc_context3(decoder) : NULL;
  if (context) {
    context->coded_width = context->width = software->width;
    context->coded_height = context->height = software->height;
    context->max_pixels = software->max_pixels;
    context->pkt_timebase = AV_TIME_BASE_Q;
    if (avcodec_open2(context, decoder, NULL) < 0) avcodec_free_context(&context);
  }
  self->context = context;
  self->unanswered_packets = 0;
  return self->is_wanted = context;
}

bool hardware_keeps_up(HardwareDecoder *self) {
  if (++self->unanswered_packets <= MAX_UNANSWERED_PACKETS) return true;
  hardware_close(self);
  return self->is_wanted = false;
}

void hardware_complete(HardwareDecoder *self, AVFrame *frame) {
  self->unanswered_packets = 0;
  if (!frame->pts) frame->pts = NO_TIME; // V4L2 has no way to say that there is no timestamp.
  const AVFrame *model = self->model;
  frame->sample_aspect_ratio = model->sample_aspect_ratio;
  frame->colorspace = model->colorspace;
  frame->color_range = model->color_range;
#ifdef AV_FRAME_FLAG_INTERLACED
  frame->flags |= model->flags & (AV_FRAME_FLAG_INTERLACED | AV_FRAME_FLAG_TOP_FIELD_FIRST);
#else
  frame->interlaced_frame = model->interlaced_frame;
  frame->top_field_first = model->top_field_first;
#endif
}

void hardware_learn(HardwareDecoder *self, const AVFrame *still) {
  av_frame_free(&self->model);
  self->is_wanted = self->is_wanted && (self->model = av_frame_alloc()) && av_frame_copy_props(self->model, still) >= 0;
}

void hardware_close(HardwareDecoder *self) { avcodec_free_context(&self->context); }
