#include "video/ffmpeg/module.h"

#include <libswscale/swscale.h>

enum { TALLEST_SD_PICTURE = 576, UNITY = 1 << 16 };

struct Scaler {
  struct SwsContext *context;
  AVFrame *scaled;
};

Picture *picture_from_frame(const AVFrame *frame, bool was_interlaced) {
  Picture *picture = av_malloc(sizeof *picture);
  if (!picture) return NULL;
  AVRational pixel = frame->sample_aspect_ratio;
  double pixel_aspect = pixel.num > 0 && pixel.den > 0 ? av_q2d(pixel) : 1;
  *picture = (Picture){frame->width, frame->height, pixel_aspect * frame->width / frame->height, was_interlaced,
                       av_frame_clone(frame)};
  if (!picture->frame) av_freep(&picture);
  return picture;
}

Picture *picture_share(const Picture *picture) { return picture_from_frame(picture->frame, picture->was_interlaced); }

void picture_free(Picture *picture) {
  AVFrame *frame = picture->frame;
  av_frame_free(&frame);
  av_free(picture);
}

static void match_colours(struct SwsContext *context, const AVFrame *frame) {
  int matrix = frame->colorspace;
  if (matrix == AVCOL_SPC_UNSPECIFIED) matrix = frame->height > TALLEST_SD_PICTURE ? SWS_CS_ITU709 : SWS_CS_ITU601;
  const int *table = sws_getCoefficients(matrix);
  sws_setColorspaceDetails(context, table, frame->color_range == AVCOL_RANGE_JPEG, table, true, 0, UNITY, UNITY);
}

static bool size_output(Scaler *scaler, int width, int height) {
  if (scaler->scaled && scaler->scaled->width == width && scaler->scaled->height == height) return true;
  av_frame_free(&scaler->scaled);
  if (!(scaler->scaled = av_frame_alloc())) return false;
  scaler->scaled->width = width;
  scaler->scaled->height = height;
  scaler->scaled->format = AV_PIX_FMT_RGBA;
  if (av_frame_get_buffer(scaler->scaled, 0)) av_frame_free(&scaler->scaled);
  return scaler->scaled;
}

const uint8_t *picture_scale(Scaler **slot, const Picture *picture, int width, int height, int *stride) {
  const AVFrame *frame = picture->frame;
  Scaler *scaler = *slot = *slot ? *slot : av_mallocz(sizeof *scaler);
  if (!scaler || !size_output(scaler, width, height)) return NULL;
  scaler->context = sws_getCachedContext(scaler->context, frame->width, frame->height, frame->format, width, height,
                                         AV_PIX_FMT_RGBA, SWS_BILINEAR, NULL, NULL, NULL);
  if (!scaler->context) return NULL;
  match_colours(scaler->context, frame);
  sws_scale(scaler->context, (const uint8_t *const *)frame->data, frame->linesize, 0, frame->height,
            scaler->scaled->data, scaler->scaled->linesize);
  *stride = scaler->scaled->linesize[0];
  return scaler->scaled->data[0];
}
