// The parts of the FFmpeg module.
#pragma once

#include "base/clock.h"
#include "video/codecs.h"

#include <libavcodec/avcodec.h>

_Static_assert(NO_TIME == AV_NOPTS_VALUE, "due times travel through FFmpeg as timestamps");
_Static_assert(CODEC_PADDING >= AV_INPUT_BUFFER_PADDING_SIZE, "FFmpeg reads past the end of its input");

// codec.c
Codec *codec_open(const char *name, CodecOutput output, bool prefers_hardware);
void codec_decode(Codec *codec, const uint8_t *bytes, size_t size, int64_t due_us);
void codec_restart(Codec *codec);
void codec_close(Codec *codec);

// hardware.c. Once it fails it is no longer wanted, and software takes over.
typedef struct {
  bool is_wanted;
  AVCodecContext *context;
  AVFrame *model;
  int unanswered_packets;
} HardwareDecoder;

// V4L2 does not tell a picture's shape or interlacing, so they are learnt from a still decoded in software.
void hardware_learn(HardwareDecoder *hardware, const AVFrame *still);
// Whether it is open now, for the stream that `software` has seen.
bool hardware_open(HardwareDecoder *hardware, const AVCodecContext *software);
// Call for each packet sent. False when it has been given up.
bool hardware_keeps_up(HardwareDecoder *hardware);
void hardware_complete(HardwareDecoder *hardware, AVFrame *frame);
void hardware_close(HardwareDecoder *hardware);

// picture.c
Picture *picture_from_frame(const AVFrame *frame, bool was_interlaced);
Picture *picture_from_rgba(const uint8_t *rgba, int width, int height);
Picture *picture_share(const Picture *picture);
void picture_free(Picture *picture);
const uint8_t *picture_scale(Scaler **scaler, const Picture *picture, int width, int height, int *stride);
bool picture_convert(Scaler **scaler, const Picture *picture, const Raster *to);
void scaler_free(Scaler *scaler);

// jpeg.c
const uint8_t *jpeg_encode(JpegEncoder **encoder, const uint8_t *rgba, int width, int height, size_t *size);

// deinterlacer.c. Starts zeroed; passes progressive frames straight on.
typedef struct {
  struct AVFilterGraph *graph;
  struct AVFilterContext *source, *sink;
  int width, height, format;
} Deinterlacer;

void deinterlacer_push(Deinterlacer *deinterlacer, AVFrame *frame, CodecOutput output);
// Puts out the frame that it holds back, and frees its filters.
void deinterlacer_finish(Deinterlacer *deinterlacer, CodecOutput output);

// resampler.c. Starts zeroed; makes any sound 48 kHz stereo.
typedef struct {
  struct SwrContext *context;
  AVFrame *converted;
} Resampler;

void resampler_push(Resampler *resampler, AVFrame *frame, CodecOutput output);
void resampler_free(Resampler *resampler);
