#include "video/display.h"

#include "base/clock.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  Rectangle area;
  bool is_blank;
  Picture *picture;
  uint64_t serial;
} Plane;

static Rectangle bounds;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; // Guards all below.
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static Plane planes[MAX_DECODERS];
static bool is_dark;
static uint64_t revision = 1, cuts;

static size_t pixel_offset(int x, int y) { return ((size_t)y * bounds.width + x) * PIXEL_BYTES; }
static size_t screen_bytes(void) { return pixel_offset(0, bounds.height); }
static int smaller(int a, int b) { return a < b ? a : b; }
static int larger(int a, int b) { return a > b ? a : b; }

void display_init(int width, int height) {
  bounds = (Rectangle){0, 0, width, height};
  ui_plane_init(width, height);
  for (int i = 0; i < MAX_DECODERS; i++) planes[i].area = bounds;
}

Rectangle display_bounds(void) { return bounds; }

static void unlock_changed(void) {
  revision++;
  pthread_cond_broadcast(&changed);
  pthread_mutex_unlock(&lock);
}

void display_touch(void) {
  pthread_mutex_lock(&lock);
  unlock_changed();
}

void display_show(int plane, Picture *picture) {
  pthread_mutex_lock(&lock);
  Picture *old = planes[plane].picture;
  planes[plane].picture = picture;
  planes[plane].serial = revision;
  cuts += !picture;
  unlock_changed();
  if (old) codecs()->free_picture(old);
}

void display_set_lit(bool is_lit) {
  pthread_mutex_lock(&lock);
  cuts += !is_lit && !is_dark;
  is_dark = !is_lit;
  unlock_changed();
}

void display_await_change(uint64_t seen_revision, int64_t until_us) {
  pthread_mutex_lock(&lock);
  while (revision == seen_revision && until_us == NO_TIME) pthread_cond_wait(&changed, &lock);
  while (revision == seen_revision && now_us() < until_us) wait_until(&changed, &lock, until_us);
  pthread_mutex_unlock(&lock);
}

bool display_has_cut_since(uint64_t earlier_cuts) {
  pthread_mutex_lock(&lock);
  bool has_cut = cuts != earlier_cuts;
  pthread_mutex_unlock(&lock);
  return has_cut;
}

Rectangle rectangle_fit(Rectangle area, double aspect) {
  int width = smaller(area.width, area.height * aspect + 0.5), height = smaller(area.height, area.width / aspect + 0.5);
  return (Rectangle){area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height};
}

Scene display_take_scene(void) {
  pthread_mutex_lock(&lock);
  Scene scene = {.is_dark = is_dark, .revision = revision, .cuts = cuts};
  for (int i = 0; i < MAX_DECODERS; i++) {
    const Plane *plane = &planes[i];
    if (plane->picture && !plane->is_blank && !is_dark)
      scene.videos[i] = (struct Video){codecs()->share_picture(plane->picture),
                                       rectangle_fit(plane->area, plane->picture->aspect), plane->serial};
  }
  pthread_mutex_unlock(&lock);
  return scene;
}

void display_release_scene(Scene *scene) {
  for (int i = 0; i < MAX_DECODERS; i++)
    if (scene->videos[i].picture) codecs()->free_picture(scene->videos[i].picture);
}

static void draw_video(Frame *frame, int index, const struct Video *video) {
  Rectangle to = video->area;
  int left = larger(to.x, 0), right = smaller(to.x + to.width, bounds.width), stride;
  const uint8_t *scaled = left < right && to.height
                              ? codecs()->scale(&frame->scalers[index], video->picture, to.width, to.height, &stride)
                              : NULL;
  for (int y = larger(to.y, 0); scaled && y < smaller(to.y + to.height, bounds.height); y++)
    memcpy(frame->rgba + pixel_offset(left, y), scaled + (size_t)(y - to.y) * stride + (left - to.x) * PIXEL_BYTES,
           (right - left) * PIXEL_BYTES);
}

// The UI's colours are premultiplied by its alpha, as KMS blends by default.
static void blend_ui(uint8_t *restrict screen, const uint8_t *restrict ui) {
  for (const uint8_t *end = ui + screen_bytes(); ui < end; ui += PIXEL_BYTES, screen += PIXEL_BYTES) {
    for (int i = 0; ui[3] && i < 3; i++) screen[i] = smaller(255, ui[i] + (screen[i] * (255 - ui[3]) + 127) / 255);
    screen[3] = 255;
  }
}

static void fill_black(uint8_t *screen) {
  for (size_t i = 0; i < screen_bytes(); i++) screen[i] = i % PIXEL_BYTES == 3 ? 255 : 0;
}

void display_compose(Frame *frame) {
  Scene scene = display_take_scene();
  frame->revision = scene.revision;
  frame->cuts = scene.cuts;
  if (!frame->rgba) frame->rgba = allocate(screen_bytes() + CODEC_PADDING);
  memset(frame->rgba, 0, screen_bytes());
  for (int i = 0; i < MAX_DECODERS; i++)
    if (scene.videos[i].picture) draw_video(frame, i, &scene.videos[i]);
  if (scene.is_dark) {
    fill_black(frame->rgba);
  } else {
    blend_ui(frame->rgba, ui_plane_lock()->rgba);
    ui_plane_unlock();
  }
  display_release_scene(&scene);
}

static void set_plane(Call *call) {
  Plane *plane = &planes[device_argument(call, "plane", decoder_count())];
  Rectangle area = plane->area;
  area.x = optional_int_argument(call, "x", -MAX_DISPLAY_SIDE, MAX_DISPLAY_SIDE, area.x);
  area.y = optional_int_argument(call, "y", -MAX_DISPLAY_SIDE, MAX_DISPLAY_SIDE, area.y);
  area.width = optional_int_argument(call, "width", 1, MAX_DISPLAY_SIDE, area.width);
  area.height = optional_int_argument(call, "height", 1, MAX_DISPLAY_SIDE, area.height);
  bool is_blank = optional_bool_argument(call, "blank", plane->is_blank);
  if (call->error.code) return;
  pthread_mutex_lock(&lock);
  cuts += is_blank && !plane->is_blank;
  plane->area = area;
  plane->is_blank = is_blank;
  unlock_changed();
}

const uint8_t *drawing_arguments(Call *call, Rectangle screen, Rectangle *area) {
  int x = int_argument(call, "x", 0, screen.width - 1), y = int_argument(call, "y", 0, screen.height - 1);
  int width = int_argument(call, "width", 1, screen.width - x),
      height = int_argument(call, "height", 1, screen.height - y);
  Value pixels = argument(call, "rgba", TYPE_BINARY);
  size_t row_bytes = (size_t)width * PIXEL_BYTES;
  if (pixels.size != row_bytes * height)
    fail(&call->error, ERROR_INVALID_ARGUMENT, "rgba must hold %zu bytes", row_bytes * height);
  *area = (Rectangle){x, y, width, height};
  return pixels.body;
}

static void draw_ui(Call *call) {
  Rectangle area;
  const uint8_t *rgba = drawing_arguments(call, bounds, &area);
  if (!call->error.code) ui_plane_draw(area, rgba);
}

static void commit_ui(UNUSED Call *call) {
  if (ui_plane_commit()) display_touch();
}

static void capture(Call *call) {
  Frame frame = {0};
  display_compose(&frame);
  pack_map(&call->result, 3);
  pack_int_field(&call->result, "width", bounds.width);
  pack_int_field(&call->result, "height", bounds.height);
  pack_string(&call->result, "rgba");
  pack_binary(&call->result, frame.rgba, screen_bytes());
  free(frame.rgba);
  for (int i = 0; i < MAX_DECODERS; i++)
    if (frame.scalers[i]) codecs()->free_scaler(frame.scalers[i]);
}

const Method DISPLAY_METHODS[] = {
    {"plane.set", set_plane}, {"ui.draw", draw_ui}, {"ui.commit", commit_ui}, {"screen.capture", capture}, {0}};
