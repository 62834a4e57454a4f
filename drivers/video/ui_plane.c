#include "video/ui_plane.h"

#include "base/buffer.h"
#include "base/loop.h"

#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { KEEP_DRAFT_US = 500000 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; // Held to write `shown`, and to read it off the loop.
static UiPlane shown;
static uint8_t *draft; // Only the rows that are being drawn on take up memory.
static bool is_drafted[MAX_DISPLAY_SIDE];
static size_t row_bytes;

static void release_draft(UNUSED void *context) {
  uintptr_t page_mask = sysconf(_SC_PAGESIZE) - 1;
  uintptr_t start = ((uintptr_t)draft + page_mask) & ~page_mask;
  uintptr_t end = ((uintptr_t)draft + row_bytes * shown.height) & ~page_mask;
  if (start < end) madvise((void *)start, end - start, MADV_DONTNEED);
}

// Not at each commit: faulting a screen of pages in again costs more than copying to them.
static Timer idle = {.fire = release_draft};

void ui_plane_init(int width, int height) {
  row_bytes = (size_t)width * PIXEL_BYTES;
  shown = (UiPlane){width, height, allocate(row_bytes * height), 0, allocate(height * sizeof *shown.rows)};
  draft = allocate(row_bytes * height);
}

void ui_plane_draw(Rectangle area, const uint8_t *rgba) {
  timer_stop(&idle);
  size_t size = (size_t)area.width * PIXEL_BYTES;
  for (int y = area.y; y < area.y + area.height; y++, rgba += size) {
    if (!is_drafted[y] && size < row_bytes) memcpy(draft + y * row_bytes, shown.rgba + y * row_bytes, row_bytes);
    is_drafted[y] = true;
    memcpy(draft + y * row_bytes + area.x * PIXEL_BYTES, rgba, size);
  }
}

static bool is_visible(const uint8_t *row) {
  for (size_t alpha = 3; alpha < row_bytes; alpha += PIXEL_BYTES)
    if (row[alpha]) return true;
  return false;
}

bool ui_plane_commit(void) {
  bool has_changed = false;
  pthread_mutex_lock(&lock);
  for (int y = 0; y < shown.height; y++) {
    const uint8_t *row = draft + y * row_bytes;
    if (!is_drafted[y] || !memcmp(shown.rgba + y * row_bytes, row, row_bytes)) continue;
    memcpy(shown.rgba + y * row_bytes, row, row_bytes);
    shown.rows[y] = (struct UiRow){shown.revision + 1, is_visible(row)};
    has_changed = true;
  }
  shown.revision += has_changed;
  pthread_mutex_unlock(&lock);
  memset(is_drafted, 0, sizeof is_drafted);
  timer_start(&idle, KEEP_DRAFT_US);
  return has_changed;
}

const UiPlane *ui_plane_lock(void) {
  pthread_mutex_lock(&lock);
  return &shown;
}

void ui_plane_unlock(void) { pthread_mutex_unlock(&lock); }
