// The UI a row at a time, scaled to any size. Row `y` is one of `height`.
#pragma once

#include "video/ui_plane.h"

uint64_t ui_row_revision(const UiPlane *ui, int y, int height);
// Blends it over a row of ARGB8888.
void ui_row_blend(const UiPlane *ui, int y, int height, uint32_t *line, int width);
