#include "video/ffmpeg/module.h"

#include <libswresample/swresample.h>

static int convert(Resampler *self, const AVFrame *frame) {
  AVFrame *converted = self->converted;
  av_frame_unref(converted);
  converted->format = AV_SAMPLE_FMT_S16;
  converted->sample_rate = SAMPLE_RATE;
#if LIBAVUTIL_VERSION_INT >= AV_VERSION_INT(57, 24, 100)
  av_channel_layout_default(&converted->ch_layout, AUDIO_CHANNELS);
#else
  converted->channel_layout = AV_CH_LAYOUT_STEREO;
#endif
  return swr_convert_frame(self->context, converted, frame);
}

void resampler_push(Resampler *self, AVFrame *frame, CodecOutput output) {
  if (!self->context) self->context = swr_alloc();
  if (!self->converted) self->converted = av_frame_alloc();
  if (!self->context || !self->converted) return;
  if (convert(self, frame) < 0) {
    // The format changes between programmes, as from stereo to 5.1. A closed context takes on the frame's.
    swr_close(self->context);
    if (convert(self, frame) < 0) return;
  }
  output.sound(output.context, (const int16_t *)self->converted->data[0], self->converted->nb_samples, frame->pts);
}

void resampler_free(Resampler *self) {
  swr_free(&self->context);
  av_frame_free(&self->converted);
}
