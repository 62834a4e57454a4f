// The UI's pixels: RGBA, premultiplied by alpha. The host draws on a draft, which is seen once it is committed.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { MAX_DISPLAY_SIDE = 4096, PIXEL_BYTES = 4 };

typedef struct {
  int x, y, width, height;
} Rectangle;

typedef struct {
  int width, height;
  uint8_t *rgba;
  uint64_t revision;
  struct UiRow {
    uint64_t revision; // Of the commit that last changed it.
    bool is_visible;
  } * rows;
} UiPlane;

void ui_plane_init(int width, int height);
void ui_plane_draw(Rectangle area, const uint8_t *rgba);
// False if it changes nothing.
bool ui_plane_commit(void);

// Any thread may read what is committed between these two.
const UiPlane *ui_plane_lock(void);
void ui_plane_unlock(void);
