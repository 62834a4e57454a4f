// The screen as KMS has it: a video plane for each decoder, and the UI plane blended over them.
#pragma once

#include "rpc/call.h"
#include "video/codecs.h"
#include "video/decoder.h"

enum { MAX_DISPLAY_SIDE = 4096, PIXEL_BYTES = 4 };

typedef struct {
  int x, y, width, height;
} Rectangle;

// One thread's means of composing the screen. Starts zeroed.
typedef struct {
  uint8_t *rgba;
  Scaler *scalers[MAX_DECODERS];
  uint64_t revision, cuts; // As they stood when `rgba` was composed.
} Frame;

void display_init(int width, int height);
Rectangle display_bounds(void);

// Any thread may call the rest.
// Takes the picture. NULL clears the plane, and counts as a cut.
void display_show(int plane, Picture *picture);
// An unlit panel is black, whatever the planes hold.
void display_set_lit(bool is_lit);
void display_compose(Frame *frame);
// Waits until the screen differs from the frame.
void display_await_change(const Frame *frame);
// Counts as a change, though nothing has changed.
void display_touch(void);
// Whether the frame shows video that has since been cleared or blanked.
bool display_has_cut_since(uint64_t cuts);

extern const Method DISPLAY_METHODS[];
