// What the software video plane needs from a codec library. The library is a module of its own, so
// that the daemon builds without it and answers before it has loaded.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SAMPLE_RATE = 48000, AUDIO_CHANNELS = 2 };

typedef struct Codec Codec;
typedef struct Scaler Scaler;
typedef struct JpegEncoder JpegEncoder;

typedef enum { MATRIX_BT601, MATRIX_BT709, MATRIX_BT2020 } ColourMatrix;
typedef enum { PIXELS_RGBA, PIXELS_BGRA, PIXELS_YUV420, PIXELS_NV12 } PixelFormat;

// Memory to put a picture in. Each row must have room for a multiple of RASTER_ALIGNMENT pixels.
enum { RASTER_ALIGNMENT = 64 };
typedef struct {
  PixelFormat format;
  int width, height;
  uint8_t *planes[4];
  int strides[4];
} Raster;

// A decoded, progressive picture. It never changes, so threads may share it.
typedef struct {
  int width, height;
  double aspect; // Width over height, as it is meant to be seen.
  bool was_interlaced;
  void *frame;
  ColourMatrix matrix;
  bool is_full_range;
} Picture;

typedef struct {
  // Takes the picture. `due_us` is NO_TIME for the still that is shown until motion starts.
  void (*picture)(void *context, Picture *picture, int64_t due_us);
  // Interleaved stereo at SAMPLE_RATE.
  void (*sound)(void *context, const int16_t *samples, size_t frames, int64_t due_us);
  void *context;
} CodecOutput;

typedef struct {
  // NULL for a codec that it does not have. Names are FFmpeg's.
  Codec *(*open)(const char *name, CodecOutput output, bool prefers_hardware);
  // Takes any piece of an elementary stream, followed by CODEC_PADDING bytes that may be read.
  // `due_us`, unless NO_TIME, is for the first frame that starts in the piece.
  void (*decode)(Codec *codec, const uint8_t *bytes, size_t size, int64_t due_us);
  // The stream has a gap: puts out what it holds, and waits for a key frame.
  void (*restart)(Codec *codec);
  void (*close)(Codec *codec);

  // Copies RGBA rows that have no padding.
  Picture *(*make_picture)(const uint8_t *rgba, int width, int height);
  Picture *(*share_picture)(const Picture *picture);
  void (*free_picture)(Picture *picture);
  // Scales to RGBA rows of `*stride` bytes. They last until the scaler, at first NULL, is used again.
  const uint8_t *(*scale)(Scaler **scaler, const Picture *picture, int width, int height, int *stride);
  // Scales into the caller's memory. YUV keeps the picture's matrix and range.
  bool (*convert)(Scaler **scaler, const Picture *picture, const Raster *to);
  void (*free_scaler)(Scaler *scaler);
  // The JPEG lasts until the encoder is used again.
  const uint8_t *(*encode_jpeg)(JpegEncoder **encoder, const uint8_t *rgba, int width, int height, size_t *size);
} Codecs;

enum { CODEC_PADDING = 64 };

// Whether the module was built. Does not load it.
bool codecs_are_installed(void);
// Waits for the module to load. NULL if it cannot; codecs_failure then says why.
const Codecs *codecs(void);
const char *codecs_failure(void);
void codecs_load_in_background(void);
// From now on pictures are decoded by a V4L2 decoder, where one takes the stream. Call it before any thread starts.
void codecs_prefer_hardware(void);
bool codecs_hardware_is_preferred(void);
