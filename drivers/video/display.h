// The screen as KMS has it: a video plane for each decoder, and the UI plane blended over them.
#pragma once

#include "rpc/call.h"
#include "video/codecs.h"
#include "video/decoder.h"
#include "video/ui_plane.h"

// What the screen holds at one moment, besides the UI.
typedef struct {
  struct Video {
    Picture *picture; // NULL where none is to be seen.
    Rectangle area;   // What the picture fills, which may reach off the screen.
    uint64_t serial;  // Differs for each picture.
  } videos[MAX_DECODERS];
  bool is_dark;
  uint64_t revision, cuts;
} Scene;

// One thread's means of composing the screen. Starts zeroed.
typedef struct {
  uint8_t *rgba;
  Scaler *scalers[MAX_DECODERS];
  uint64_t revision, cuts; // As they stood when `rgba` was composed.
} Frame;

void display_init(int width, int height);
Rectangle display_bounds(void);

// The largest rectangle of that shape in the middle of the area.
Rectangle rectangle_fit(Rectangle area, double aspect);

// Reads the arguments of a drawing on a screen of that size, and gives its pixels.
const uint8_t *drawing_arguments(Call *call, Rectangle screen, Rectangle *area);

// Any thread may call the rest.
// Takes the picture. NULL clears the plane, and counts as a cut.
void display_show(int plane, Picture *picture);
// An unlit panel is black, whatever the planes hold.
void display_set_lit(bool is_lit);
void display_compose(Frame *frame);
Scene display_take_scene(void);
void display_release_scene(Scene *scene);
// Waits until the screen is past that revision, or until that time unless it is NO_TIME.
void display_await_change(uint64_t revision, int64_t until_us);
// Counts as a change, though nothing has changed.
void display_touch(void);
// Whether the frame shows video that has since been cleared or blanked.
bool display_has_cut_since(uint64_t cuts);

extern const Method DISPLAY_METHODS[];
