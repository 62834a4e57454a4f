#include "video/ffmpeg/module.h"

#include <libavutil/imgutils.h>
#include <libswscale/swscale.h>

enum { TALLEST_SD_PICTURE = 576, UNITY = 1 << 16 };

struct Scaler {
  struct SwsContext *context;
  AVFrame *scaled;
};

static ColourMatrix matrix_of(const AVFrame *frame) {
  switch (frame->colorspace) {
  case AVCOL_SPC_UNSPECIFIED: return frame->height > TALLEST_SD_PICTURE ? MATRIX_BT709 : MATRIX_BT601;
  case AVCOL_SPC_BT709:
  case AVCOL_SPC_SMPTE240M: return MATRIX_BT709;
  case AVCOL_SPC_BT2020_NCL:
  case AVCOL_SPC_BT2020_CL: return MATRIX_BT2020;
  default: return MATRIX_BT601;
  }
}

Picture *picture_from_frame(const AVFrame *frame, bool was_interlaced) {
  Picture *picture = av_malloc(sizeof *picture);
  if (!picture) return NULL;
  AVRational pixel = frame->sample_aspect_ratio;
  double pixel_aspect = pixel.num > 0 && pixel.den > 0 ? av_q2d(pixel) : 1;
  *picture =
      (Picture){frame->width,          frame->height,    pixel_aspect * frame->width / frame->height, was_interlaced,
                av_frame_clone(frame), matrix_of(frame), frame->color_range == AVCOL_RANGE_JPEG};
  if (!picture->frame) av_freep(&picture);
  return picture;
}

Picture *picture_from_rgba(const uint8_t *rgba, int width, int height) {
  AVFrame *frame = av_frame_alloc();
  if (!frame) return NULL;
  frame->width = width;
  frame->height = height;
  frame->format = AV_PIX_FMT_RGB0; // Video is opaque.
  Picture *picture = NULL;
  if (!av_frame_get_buffer(frame, 0)) {
    av_image_copy_plane(frame->data[0], frame->linesize[0], rgba, width * 4, width * 4, height);
    picture = picture_from_frame(frame, false);
  }
  av_frame_free(&frame);
  return picture;
}

Picture *picture_share(const Picture *picture) { return picture_from_frame(picture->frame, picture->was_interlaced); }

void picture_free(Picture *picture) {
  AVFrame *frame = picture->frame;
  av_frame_free(&frame);
  av_free(picture);
}

static void match_colours(struct SwsContext *context, const Picture *picture) {
  static const int MATRICES[] = {
      [MATRIX_BT601] = SWS_CS_ITU601, [MATRIX_BT709] = SWS_CS_ITU709, [MATRIX_BT2020] = SWS_CS_BT2020};
  const int *table = sws_getCoefficients(MATRICES[picture->matrix]);
  // The range that is asked for counts only for YUV: RGB is always full.
  sws_setColorspaceDetails(context, table, picture->is_full_range, table, picture->is_full_range, 0, UNITY, UNITY);
}

static Scaler *scaler_in(Scaler **slot) { return *slot = *slot ? *slot : av_mallocz(sizeof **slot); }

void scaler_free(Scaler *scaler) {
  sws_freeContext(scaler->context);
  av_frame_free(&scaler->scaled);
  av_free(scaler);
}

bool picture_convert(Scaler **slot, const Picture *picture, const Raster *to) {
  static const enum AVPixelFormat FORMATS[] = {[PIXELS_RGBA] = AV_PIX_FMT_RGBA,
                                               [PIXELS_BGRA] = AV_PIX_FMT_BGRA,
                                               [PIXELS_YUV420] = AV_PIX_FMT_YUV420P,
                                               [PIXELS_NV12] = AV_PIX_FMT_NV12};
  const AVFrame *frame = picture->frame;
  Scaler *scaler = scaler_in(slot);
  if (!scaler) return false;
  scaler->context = sws_getCachedContext(scaler->context, frame->width, frame->height, frame->format, to->width,
                                         to->height, FORMATS[to->format], SWS_BILINEAR, NULL, NULL, NULL);
  if (!scaler->context) return false;
  match_colours(scaler->context, picture);
  return sws_scale(scaler->context, (const uint8_t *const *)frame->data, frame->linesize, 0, frame->height, to->planes,
                   to->strides) >= 0;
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
  Scaler *scaler = scaler_in(slot);
  if (!scaler || !size_output(scaler, width, height)) return NULL;
  *stride = scaler->scaled->linesize[0];
  Raster to = {PIXELS_RGBA, width, height, {scaler->scaled->data[0]}, {*stride}};
  return picture_convert(slot, picture, &to) ? to.planes[0] : NULL;
}
