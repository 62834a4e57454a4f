// Fills frame buffers, doing in software what the layout leaves over. It only ever writes to them, since reading a
// card's memory is very slow.
#pragma once

#include "video/kms/layout.h"

// What a layer of that role should hold now.
Contents painter_wanted(int role, const Layout *layout, const Scene *scene);
// Paints the rows in which the buffer differs from that.
void painter_paint(FrameBuffer *buffer, int role, const Layout *layout, const Output *output, const Scene *scene);
// Frees what it keeps for scaling the videos of one layout.
void painter_forget(void);
