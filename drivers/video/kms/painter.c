#include "video/kms/painter.h"

#include "video/kms/ui_rows.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static struct ScaledVideo {
  Scaler *scaler;
  Raster raster; // Only where it is blended in software.
  uint64_t serial;
} scaled[MAX_DECODERS];

void painter_forget(void) {
  for (int i = 0; i < MAX_DECODERS; i++) {
    if (scaled[i].scaler) codecs()->free_scaler(scaled[i].scaler);
    free(scaled[i].raster.planes[0]);
    scaled[i] = (struct ScaledVideo){0};
  }
}

Contents painter_wanted(int role, const Layout *layout, const Scene *scene) {
  bool is_everything = role == ROLE_EVERYTHING;
  Contents contents = {.layout = is_everything ? layout->serial : 1};
  for (int i = 0; i < MAX_DECODERS; i++)
    if (layout->geometry.videos[i].area.width && (is_everything || role == i))
      contents.video += scene->videos[i].serial;
  if (is_everything || role == ROLE_UI) {
    contents.ui = ui_plane_lock()->revision;
    ui_plane_unlock();
  }
  return contents;
}

static uint32_t *row_of(const Raster *raster, int y) {
  return (uint32_t *)(raster->planes[0] + (size_t)y * raster->strides[0]);
}

static void scale_video(struct ScaledVideo *to, const struct Video *video, Rectangle area) {
  if (!to->raster.planes[0]) {
    int stride = roundup(area.width, RASTER_ALIGNMENT) * PIXEL_BYTES;
    to->raster = (Raster){PIXELS_BGRA, area.width, area.height, {allocate((size_t)stride * area.height)}, {stride}};
  }
  if (to->serial != video->serial) codecs()->convert(&to->scaler, video->picture, &to->raster);
  to->serial = video->serial;
}

static bool crosses(Rectangle area, int y) { return y >= area.y && y < area.y + area.height; }

static bool has_video(const Geometry *geometry, int y) {
  for (int i = 0; i < MAX_DECODERS; i++)
    if (crosses(geometry->videos[i].seen, y)) return true;
  return false;
}

static void copy_videos(uint32_t *line, const Geometry *geometry, int y) {
  for (int i = 0; i < MAX_DECODERS; i++) {
    Rectangle area = geometry->videos[i].area, seen = geometry->videos[i].seen;
    if (crosses(seen, y))
      memcpy(line + seen.x, row_of(&scaled[i].raster, y - area.y) + (seen.x - area.x), seen.width * sizeof *line);
  }
}

// Paints the videos of `geometry`, and over them the UI scaled to `screen`.
static void compose(FrameBuffer *buffer, Contents wanted, const Geometry *geometry, Rectangle screen) {
  const Raster *raster = &buffer->raster;
  Contents held = buffer->contents;
  size_t row_bytes = (size_t)raster->width * PIXEL_BYTES;
  uint32_t *line = allocate(row_bytes);
  const UiPlane *ui = ui_plane_lock();
  for (int y = 0; y < raster->height; y++) {
    bool has_ui = crosses(screen, y);
    if (held.layout == wanted.layout && !(held.video != wanted.video && has_video(geometry, y)) &&
        !(has_ui && ui_row_revision(ui, y - screen.y, screen.height) > held.ui))
      continue;
    memset(line, 0, row_bytes);
    copy_videos(line, geometry, y);
    if (has_ui) ui_row_blend(ui, y - screen.y, screen.height, line + screen.x, screen.width);
    memcpy(row_of(raster, y), line, row_bytes);
  }
  wanted.ui = ui->revision;
  ui_plane_unlock();
  free(line);
  buffer->contents = wanted;
}

void painter_paint(FrameBuffer *buffer, int role, const Layout *layout, const Output *output, const Scene *scene) {
  static const Geometry NO_VIDEO;
  const Geometry *geometry = &layout->geometry;
  Contents wanted = painter_wanted(role, layout, scene);
  switch (role) {
  case ROLE_EVERYTHING:
    for (int i = 0; i < MAX_DECODERS; i++)
      if (geometry->videos[i].area.width) scale_video(&scaled[i], &scene->videos[i], geometry->videos[i].area);
    compose(buffer, wanted, geometry, output->screen);
    break;
  case ROLE_UI:
    compose(buffer, wanted, &NO_VIDEO, (Rectangle){0, 0, buffer->raster.width, buffer->raster.height});
    break;
  case ROLE_BACKDROP:
    memset(buffer->raster.planes[0], 0, buffer->size);
    buffer->contents = wanted;
    break;
  default:
    codecs()->convert(&scaled[role].scaler, scene->videos[role].picture, &buffer->raster);
    buffer->contents = wanted;
  }
}
