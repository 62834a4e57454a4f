// Keeps a display showing the screen: through changes of layout, standby, and the display coming and going.
#include "base/clock.h"
#include "base/device.h"
#include "video/kms/painter.h"
#include "video/outputs.h"

#include <string.h>

#define PLUG_CHECK_US SECOND_US

static int card;
static Output *output; // NULL while the card is off.
static Layout layout;

static void switch_off(void) {
  card_switch_off(card);
  surfaces_sweep(card);
  painter_forget();
  if (output) output_free(output);
  output = NULL;
  layout = (Layout){0};
}

static bool show(const Scene *scene) {
  Geometry geometry = geometry_of(output, scene);
  bool has_changed = !layout.serial || memcmp(&geometry, &layout.geometry, sizeof geometry);
  if (has_changed) {
    painter_forget();
    if (!layout_choose(&layout, output, &geometry)) return false;
  }
  for (int i = 0; i < layout.layer_count; i++) {
    Surface *surface = layout.layers[i].surface;
    Contents wanted = painter_wanted(surface->shape.role, &layout, scene);
    if (!memcmp(&wanted, &surface->buffers[surface->front].contents, sizeof wanted)) continue;
    FrameBuffer *buffer = surface_flip(card, surface);
    if (!buffer) return false;
    painter_paint(buffer, surface->shape.role, &layout, output, scene);
    has_changed = true;
  }
  if (!has_changed) return true;
  if (!layout_commit(&layout, output)) return false;
  for (int i = 0; i < layout.layer_count; i++) layout.layers[i].surface->is_kept = true;
  surfaces_sweep(card);
  return true;
}

// Also tries again after a failure, when there is no output.
static void follow_plugs(void) {
  static uint64_t known;
  if (output && card_connections(card) == known) return;
  Output *found = output_find(card);
  known = card_connections(card);
  // A second display does not disturb the first.
  if (found && output && found->connector.id == output->connector.id) {
    output_free(found);
    return;
  }
  if (found || output) switch_off();
  output = found;
}

static void show_or_switch_off(const Scene *scene) {
  static bool has_complained;
  bool is_shown = show(scene);
  if (!is_shown && !has_complained) {
    Error error = {0};
    fail(&error, ERROR_IO, "The display refuses the picture: %m");
    device_warn(&error);
  }
  has_complained = !is_shown;
  if (!is_shown) switch_off();
}

static void *run(UNUSED void *context) {
  bool was_dark = false;
  for (int64_t check_at_us = 0;;) {
    Scene scene = display_take_scene();
    if (scene.is_dark) {
      if (!was_dark) switch_off();
    } else if (was_dark || now_us() >= check_at_us) {
      follow_plugs();
      check_at_us = now_us() + PLUG_CHECK_US;
    }
    was_dark = scene.is_dark;
    if (output) show_or_switch_off(&scene);
    display_release_scene(&scene);
    display_await_change(scene.revision, scene.is_dark ? NO_TIME : check_at_us);
  }
  return NULL;
}

void kms_open(const char *path, Error *error) {
  if ((card = card_open(path, error)) < 0) return;
  pthread_t thread;
  int failure = pthread_create(&thread, NULL, run, NULL);
  if (failure) fail(error, ERROR_LIMIT, "no thread for the display: %s", strerror(failure));
}
