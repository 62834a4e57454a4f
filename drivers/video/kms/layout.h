// Which plane shows what. The card is asked, by test commits, for the layout that leaves it the most work.
#pragma once

#include "video/display.h"
#include "video/kms/output.h"
#include "video/kms/surface.h"

// A role below MAX_DECODERS is that decoder's video.
enum { ROLE_UI = MAX_DECODERS, ROLE_BACKDROP, ROLE_EVERYTHING };

// All that a layout depends on. It has no padding, so it may be compared as bytes.
typedef struct {
  struct Placement {
    Rectangle area; // On the display. Zeroed where no video is seen.
    Rectangle seen; // The part of it that is within the UI's screen.
    int width, height;
    ColourMatrix matrix;
    int is_full_range;
  } videos[MAX_DECODERS];
} Geometry;

typedef struct {
  const KmsPlane *plane;
  Surface *surface;
  Rectangle area;
} Layer;

typedef struct {
  uint64_t serial; // Never 0 once chosen.
  Geometry geometry;
  Layer layers[MAX_DECODERS + 2]; // From the bottom up.
  int layer_count;
} Layout;

Geometry geometry_of(const Output *output, const Scene *scene);
// False, with errno set, if the card takes not even one plane.
bool layout_choose(Layout *layout, const Output *output, const Geometry *geometry);
// Shows each layer's front buffer, and returns once the former ones are off the display. Sets errno on failure.
bool layout_commit(const Layout *layout, const Output *output);
