#include "video/kms/layout.h"

#include <drm_fourcc.h>
#include <sys/param.h>

static int rescale(int value, int to, int from) { return (int64_t)value * to / from; }

static Rectangle overlap(Rectangle a, Rectangle b) {
  int x = MAX(a.x, b.x), y = MAX(a.y, b.y);
  return (Rectangle){x, y, MIN(a.x + a.width, b.x + b.width) - x, MIN(a.y + a.height, b.y + b.height) - y};
}

Geometry geometry_of(const Output *output, const Scene *scene) {
  Geometry geometry = {0};
  Rectangle ui = display_bounds(), screen = output->screen;
  for (int i = 0; i < MAX_DECODERS; i++) {
    const Picture *picture = scene->videos[i].picture;
    Rectangle from = scene->videos[i].area;
    Rectangle to = {screen.x + rescale(from.x, screen.width, ui.width),
                    screen.y + rescale(from.y, screen.height, ui.height), rescale(from.width, screen.width, ui.width),
                    rescale(from.height, screen.height, ui.height)};
    Rectangle seen = overlap(to, screen);
    if (picture && seen.width > 0 && seen.height > 0)
      geometry.videos[i] =
          (struct Placement){to, seen, picture->width, picture->height, picture->matrix, picture->is_full_range};
  }
  return geometry;
}

static void describe_colours(int card, drmModeAtomicReq *request, const KmsObject *plane,
                             const struct Placement *video) {
  static const char *const ENCODINGS[] = {[MATRIX_BT601] = "ITU-R BT.601 YCbCr",
                                          [MATRIX_BT709] = "ITU-R BT.709 YCbCr",
                                          [MATRIX_BT2020] = "ITU-R BT.2020 YCbCr"};
  object_choose(card, request, plane, "COLOR_ENCODING", ENCODINGS[video->matrix]);
  object_choose(card, request, plane, "COLOR_RANGE", video->is_full_range ? "YCbCr full range" : "YCbCr limited range");
}

static void describe_plane(drmModeAtomicReq *request, const Layout *layout, const Output *output,
                           const KmsPlane *plane) {
  const Layer *layer = NULL;
  for (int i = 0; i < layout->layer_count; i++)
    if (layout->layers[i].plane == plane) layer = &layout->layers[i];
  const KmsObject *object = &plane->object;
  object_set(request, object, "CRTC_ID", layer ? output->crtc.id : 0);
  object_set(request, object, "FB_ID", layer ? layer->surface->buffers[layer->surface->front].id : 0);
  if (!layer) return;
  SurfaceShape shape = layer->surface->shape;
  Rectangle area = layer->area, seen = shape.role < MAX_DECODERS ? layout->geometry.videos[shape.role].seen : area;
  int width = shape.width << 16, height = shape.height << 16; // The source is in 16.16 fixed point.
  object_set(request, object, "SRC_X", rescale(seen.x - area.x, width, area.width));
  object_set(request, object, "SRC_Y", rescale(seen.y - area.y, height, area.height));
  object_set(request, object, "SRC_W", rescale(seen.width, width, area.width));
  object_set(request, object, "SRC_H", rescale(seen.height, height, area.height));
  object_set(request, object, "CRTC_X", seen.x);
  object_set(request, object, "CRTC_Y", seen.y);
  object_set(request, object, "CRTC_W", seen.width);
  object_set(request, object, "CRTC_H", seen.height);
  if (shape.role < MAX_DECODERS) describe_colours(output->card, request, object, &layout->geometry.videos[shape.role]);
}

// The kernel sets the mode only if it differs, so each commit may carry the whole state.
static bool commit(const Layout *layout, const Output *output, uint32_t flags) {
  drmModeAtomicReq *request = drmModeAtomicAlloc();
  if (!request) return false;
  object_set(request, &output->connector, "CRTC_ID", output->crtc.id);
  object_set(request, &output->crtc, "MODE_ID", output->mode_blob);
  object_set(request, &output->crtc, "ACTIVE", 1);
  for (int i = 0; i < output->plane_count; i++) describe_plane(request, layout, output, &output->planes[i]);
  bool is_taken = !drmModeAtomicCommit(output->card, request, flags | DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
  drmModeAtomicFree(request);
  return is_taken;
}

bool layout_commit(const Layout *layout, const Output *output) { return commit(layout, output, 0); }

// Puts it on the lowest free plane above the others that takes it.
static bool add_layer(Layout *layout, const Output *output, SurfaceShape shape, Rectangle area) {
  int count = layout->layer_count;
  const KmsPlane *plane = count ? layout->layers[count - 1].plane + 1 : output->planes;
  const KmsPlane *end = output->planes + (count ? output->plane_count : 1);
  for (; plane < end; plane++) {
    Surface *surface = plane_takes(plane, shape.format) ? surface_get(output->card, shape) : NULL;
    if (!surface) continue;
    layout->layers[count] = (Layer){plane, surface, area};
    layout->layer_count = count + 1;
    if (commit(layout, output, DRM_MODE_ATOMIC_TEST_ONLY)) return true;
  }
  layout->layer_count = count;
  return false;
}

static bool add_video(Layout *layout, const Output *output, int decoder) {
  static const uint32_t YUV_FORMATS[] = {DRM_FORMAT_YUV420, DRM_FORMAT_NV12};
  const struct Placement *video = &layout->geometry.videos[decoder];
  Rectangle area = video->area;
  for (size_t i = 0; i < COUNT(YUV_FORMATS); i++)
    if (add_layer(layout, output, (SurfaceShape){decoder, YUV_FORMATS[i], video->width & ~1, video->height & ~1, true},
                  area))
      return true;
  return add_layer(layout, output, (SurfaceShape){decoder, DRM_FORMAT_XRGB8888, video->width, video->height, true},
                   area) ||
         add_layer(layout, output, (SurfaceShape){decoder, DRM_FORMAT_XRGB8888, area.width, area.height, true}, area);
}

static bool add_ui(Layout *layout, const Output *output) {
  Rectangle ui = display_bounds(), screen = output->screen;
  return add_layer(layout, output, (SurfaceShape){ROLE_UI, DRM_FORMAT_ARGB8888, ui.width, ui.height, false}, screen) ||
         add_layer(layout, output, (SurfaceShape){ROLE_UI, DRM_FORMAT_ARGB8888, screen.width, screen.height, false},
                   screen);
}

// Many cards want their primary plane on, and over the whole display.
static bool start_with(Layout *layout, const Output *output, int role) {
  Rectangle bounds = output->bounds;
  layout->layer_count = 0;
  return add_layer(layout, output, (SurfaceShape){role, DRM_FORMAT_XRGB8888, bounds.width, bounds.height, false},
                   bounds);
}

bool layout_choose(Layout *layout, const Output *output, const Geometry *geometry) {
  static uint64_t serial;
  *layout = (Layout){.serial = ++serial, .geometry = *geometry};
  bool has_planes = output->plane_count > 1 && start_with(layout, output, ROLE_BACKDROP);
  for (int i = 0; has_planes && i < MAX_DECODERS; i++)
    if (geometry->videos[i].area.width) has_planes = add_video(layout, output, i);
  return (has_planes && add_ui(layout, output)) || start_with(layout, output, ROLE_EVERYTHING);
}
