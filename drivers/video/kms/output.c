#include "video/kms/output.h"

#include "video/display.h"

#include <stdlib.h>

// Beyond these a mode costs more to fill than a broadcast gains from it.
enum { FULL_HD_PIXELS = 1920 * 1200, MAX_REFRESH_HZ = 60 };

bool plane_takes(const KmsPlane *plane, uint32_t format) {
  for (uint32_t i = 0; i < plane->details->count_formats; i++)
    if (plane->details->formats[i] == format) return true;
  return false;
}

static uint64_t value_of(const KmsPlane *plane, const char *name) {
  const struct Property *property = object_property(&plane->object, name);
  return property ? property->first_value : 0;
}

// The kernel stacks planes by zpos, then by id.
static int compare_depth(const void *first, const void *second) {
  const KmsPlane *a = first, *b = second;
  int64_t difference = value_of(a, "zpos") - value_of(b, "zpos");
  return difference ? (difference > 0 ? 1 : -1) : (int)(a->object.id - b->object.id);
}

static void add_planes(Output *output, int crtc_index, uint64_t type, int limit) {
  drmModePlaneRes *list = drmModeGetPlaneResources(output->card);
  for (uint32_t i = 0; list && i < list->count_planes && output->plane_count < limit; i++) {
    KmsPlane plane = {object_read(output->card, list->planes[i], DRM_MODE_OBJECT_PLANE),
                      drmModeGetPlane(output->card, list->planes[i])};
    bool is_underlay = output->plane_count && value_of(&plane, "zpos") < value_of(output->planes, "zpos");
    if (plane.details && plane.details->possible_crtcs >> crtc_index & 1 && value_of(&plane, "type") == type &&
        !is_underlay)
      output->planes[output->plane_count++] = plane;
    else
      drmModeFreePlane(plane.details);
  }
  drmModeFreePlaneResources(list);
}

static bool find_crtc(Output *output, const drmModeRes *resources, const drmModeConnector *connector) {
  uint32_t possible = 0;
  for (int i = 0; i < connector->count_encoders; i++) {
    drmModeEncoder *encoder = drmModeGetEncoder(output->card, connector->encoders[i]);
    if (encoder) possible |= encoder->possible_crtcs;
    drmModeFreeEncoder(encoder);
  }
  for (int i = 0; i < resources->count_crtcs; i++) {
    if (possible >> i & 1) add_planes(output, i, DRM_PLANE_TYPE_PRIMARY, 1);
    if (!output->plane_count) continue;
    add_planes(output, i, DRM_PLANE_TYPE_OVERLAY, MAX_PLANES);
    qsort(output->planes + 1, output->plane_count - 1, sizeof *output->planes, compare_depth);
    output->crtc = object_read(output->card, resources->crtcs[i], DRM_MODE_OBJECT_CRTC);
    return true;
  }
  return false;
}

// Where all is blended in software, the UI's own size saves scaling it. Otherwise the display knows best.
static int rate_mode(const drmModeModeInfo *mode, bool has_overlays) {
  Rectangle ui = display_bounds();
  int pixels = mode->hdisplay * mode->vdisplay;
  bool is_ui_size = mode->hdisplay == ui.width && mode->vdisplay == ui.height;
  const bool merits[] = {!(mode->flags & DRM_MODE_FLAG_INTERLACE), pixels <= FULL_HD_PIXELS || is_ui_size,
                         is_ui_size && !has_overlays, mode->type & DRM_MODE_TYPE_PREFERRED,
                         mode->vrefresh <= MAX_REFRESH_HZ};
  int rating = 0;
  for (size_t i = 0; i < COUNT(merits); i++) rating = rating * 2 + merits[i];
  return rating;
}

static bool choose_mode(Output *output, const drmModeConnector *connector) {
  // The kernel lists the largest and fastest first, so the first of equals wins.
  const drmModeModeInfo *best = connector->modes;
  bool has_overlays = output->plane_count > 1;
  for (int i = 1; i < connector->count_modes; i++)
    if (rate_mode(&connector->modes[i], has_overlays) > rate_mode(best, has_overlays)) best = &connector->modes[i];
  output->bounds = (Rectangle){0, 0, best->hdisplay, best->vdisplay};
  output->screen = rectangle_fit(output->bounds, (double)display_bounds().width / display_bounds().height);
  return !drmModeCreatePropertyBlob(output->card, best, sizeof *best, &output->mode_blob);
}

static Output *try_connector(int card, const drmModeRes *resources, uint32_t id, drmModeConnection wanted) {
  drmModeConnector *connector = drmModeGetConnector(card, id);
  Output *output = allocate(sizeof *output);
  output->card = card;
  output->connector = object_read(card, id, DRM_MODE_OBJECT_CONNECTOR);
  bool is_usable = connector && connector->connection == wanted && connector->count_modes &&
                   find_crtc(output, resources, connector) && choose_mode(output, connector);
  drmModeFreeConnector(connector);
  if (is_usable) return output;
  output_free(output);
  return NULL;
}

Output *output_find(int card) {
  // Some connectors, such as composite video, cannot tell whether anything is plugged in.
  static const drmModeConnection STATES[] = {DRM_MODE_CONNECTED, DRM_MODE_UNKNOWNCONNECTION};
  drmModeRes *resources = drmModeGetResources(card);
  Output *output = NULL;
  for (size_t state = 0; resources && state < COUNT(STATES); state++)
    for (int i = 0; !output && i < resources->count_connectors; i++)
      output = try_connector(card, resources, resources->connectors[i], STATES[state]);
  drmModeFreeResources(resources);
  return output;
}

void output_free(Output *output) {
  for (int i = 0; i < output->plane_count; i++) drmModeFreePlane(output->planes[i].details);
  if (output->mode_blob) drmModeDestroyPropertyBlob(output->card, output->mode_blob);
  free(output);
}
