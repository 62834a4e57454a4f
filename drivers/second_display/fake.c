#include "second_display/fake.h"

#include "rpc/connection.h"
#include "video/display.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { MAX_NAME_BYTES = 64, MIN_SIDE = 16 };

static char name[MAX_NAME_BYTES + 1];
static Rectangle bounds;
static bool is_connected;
static uint8_t *draft; // What is shown lies right behind it. NULL while both are blank.
static bool is_drafted[MAX_DISPLAY_SIDE];

static size_t row_bytes(void) { return (size_t)bounds.width * PIXEL_BYTES; }
static size_t screen_bytes(void) { return row_bytes() * bounds.height; }
static bool is_side(int side) { return side >= MIN_SIDE && side <= MAX_DISPLAY_SIDE; }

void second_display_add(const char *description, Error *error) {
  const char *colon = strrchr(description, ':');
  char rest;
  if (!colon || colon == description || colon - description > MAX_NAME_BYTES ||
      sscanf(colon, ":%4dx%4d%c", &bounds.width, &bounds.height, &rest) != 2 || !is_side(bounds.width) ||
      !is_side(bounds.height))
    fail(error, ERROR_INVALID_ARGUMENT, "--fake-display takes NAME:WIDTHxHEIGHT, with sides from %d to %d", MIN_SIDE,
         MAX_DISPLAY_SIDE);
  else
    snprintf(name, sizeof name, "%.*s", (int)(colon - description), description);
}

bool second_display_exists(void) { return *name; }

void second_display_describe(Buffer *out) {
  pack_map(out, 3);
  pack_string_field(out, "name", name);
  pack_int_field(out, "width", bounds.width);
  pack_int_field(out, "height", bounds.height);
}

static void pack_status(Buffer *out) {
  pack_map(out, 1);
  pack_string(out, "isConnected");
  pack_bool(out, is_connected);
}

static void status(Call *call) { pack_status(&call->result); }

static void draw(Call *call) {
  Rectangle area;
  const uint8_t *rgba = drawing_arguments(call, bounds, &area);
  if (call->error.code) return;
  if (!draft) {
    // Mapped, since the allocator might keep freed screens from the system.
    void *pages = mmap(NULL, 2 * screen_bytes(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) {
      fail(&call->error, ERROR_LIMIT, "there is no memory for the second display");
      return;
    }
    draft = pages;
  }
  size_t size = (size_t)area.width * PIXEL_BYTES;
  for (int y = area.y; y < area.y + area.height; y++, rgba += size) {
    memcpy(draft + y * row_bytes() + area.x * PIXEL_BYTES, rgba, size);
    is_drafted[y] = true;
  }
}

static void commit(UNUSED Call *call) {
  if (!draft) return;
  uint8_t *shown = draft + screen_bytes();
  for (int y = 0; y < bounds.height; y++)
    if (is_drafted[y]) memcpy(shown + y * row_bytes(), draft + y * row_bytes(), row_bytes());
  memset(is_drafted, 0, sizeof is_drafted);
  bool is_blank = !*shown && !memcmp(shown, shown + 1, screen_bytes() - 1);
  if (!is_blank) return;
  munmap(draft, 2 * screen_bytes());
  draft = NULL;
}

static void capture(Call *call) {
  pack_map(&call->result, 3);
  pack_int_field(&call->result, "width", bounds.width);
  pack_int_field(&call->result, "height", bounds.height);
  pack_string(&call->result, "rgba");
  uint8_t *rgba = allocate(screen_bytes());
  if (draft && is_connected) memcpy(rgba, draft + screen_bytes(), screen_bytes());
  // Premultiplied colours are already what they would be over black.
  for (size_t alpha = 3; alpha < screen_bytes(); alpha += PIXEL_BYTES) rgba[alpha] = 255;
  pack_binary(&call->result, rgba, screen_bytes());
  free(rgba);
}

static void plug(Call *call) {
  bool is_present = optional_bool_argument(call, "present", true);
  if (call->error.code || is_present == is_connected) return;
  is_connected = is_present;
  Buffer fields = {0};
  pack_status(&fields);
  rpc_notify(TOPIC_EVENTS, "secondDisplay.changed", &fields);
}

const Method SECOND_DISPLAY_METHODS[] = {{"secondDisplay.status", status}, {"secondDisplay.draw", draw},
                                         {"secondDisplay.commit", commit}, {"secondDisplay.capture", capture},
                                         {"secondDisplay.plug", plug},     {0}};
