// What a plane shows: two frame buffers, so that one is painted while the other is scanned out.
#pragma once

#include "video/codecs.h"

// How far a frame buffer has been brought up to date.
typedef struct {
  uint64_t layout, ui, video;
} Contents;

typedef struct {
  uint32_t handle, id;
  size_t size;
  Raster raster;
  Contents contents;
} FrameBuffer;

typedef struct {
  int role; // Surfaces that differ in this are not shared.
  uint32_t format;
  int width, height;
  bool is_padded; // To RASTER_ALIGNMENT.
} SurfaceShape;

typedef struct Surface {
  SurfaceShape shape;
  FrameBuffer buffers[2];
  int front;
  bool is_kept;
  struct Surface *next;
} Surface;

// Finds or makes it, with a front buffer. NULL if the card refuses.
Surface *surface_get(int card, SurfaceShape shape);
// Makes the other buffer the front one. NULL if the card has no memory for it.
FrameBuffer *surface_flip(int card, Surface *surface);
// Frees those that have not been marked as kept since the last sweep. None of them may be on the display.
void surfaces_sweep(int card);
