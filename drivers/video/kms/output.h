// The way to one display: a connector, its mode, a CRTC and that CRTC's planes.
#pragma once

#include "video/kms/card.h"
#include "video/ui_plane.h"

enum { MAX_PLANES = 16 };

typedef struct {
  KmsObject object;
  drmModePlane *details;
} KmsPlane;

typedef struct {
  int card;
  KmsObject connector, crtc;
  uint32_t mode_blob;
  Rectangle bounds;
  Rectangle screen;            // The part that the UI fills, keeping its shape.
  KmsPlane planes[MAX_PLANES]; // The primary, then the overlays from the bottom up.
  int plane_count;
} Output;

// NULL while no display is plugged in.
Output *output_find(int card);
void output_free(Output *output);
bool plane_takes(const KmsPlane *plane, uint32_t format);
