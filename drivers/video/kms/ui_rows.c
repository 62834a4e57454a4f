#include "video/kms/ui_rows.h"

#include <endian.h>
#include <sys/param.h>

// Every other byte of a pixel, so that one multiplication does two channels.
#define PAIR UINT32_C(0x00ff00ff)

// Two neighbouring rows or columns, and the share of the second in 256ths.
typedef struct {
  int first, second;
  uint32_t weight;
} Tap;

static int32_t step_between(int source_size, int size) { return (source_size << 16) / size; }

// Pixels' centres are matched, not their edges.
static Tap tap_at(int index, int32_t step, int source_size) {
  int32_t position = MAX(0, index * step + step / 2 - 0x8000);
  uint32_t weight = position >> 8 & 0xff;
  return (Tap){position >> 16, MIN((position >> 16) + (weight > 0), source_size - 1), weight};
}

static uint32_t mix(uint32_t a, uint32_t b, uint32_t weight) {
  if (a == b) return a;
  return (((a & PAIR) * (256 - weight) + (b & PAIR) * weight) >> 8 & PAIR) |
         (((a >> 8 & PAIR) * (256 - weight) + (b >> 8 & PAIR) * weight) & ~PAIR);
}

// top + bottom * clearness / 255, rounded, and held at 255 should a colour exceed its alpha.
static uint32_t pair_over(uint32_t top, uint32_t bottom, uint32_t clearness) {
  uint32_t product = (bottom & PAIR) * clearness + 0x00800080;
  uint32_t sum = (top & PAIR) + ((product + (product >> 8 & PAIR)) >> 8 & PAIR);
  return (sum | (sum >> 8 & PAIR) * 0xff) & PAIR;
}

static uint32_t over(uint32_t abgr, uint32_t argb) {
  uint32_t top = (abgr & ~PAIR) | (abgr & 0xff) << 16 | (abgr >> 16 & 0xff), clearness = 255 - (top >> 24);
  return clearness && argb ? pair_over(top, argb, clearness) | pair_over(top >> 8, argb >> 8, clearness) << 8 : top;
}

uint64_t ui_row_revision(const UiPlane *ui, int y, int height) {
  Tap rows = tap_at(y, step_between(ui->height, height), ui->height);
  return MAX(ui->rows[rows.first].revision, ui->rows[rows.second].revision);
}

void ui_row_blend(const UiPlane *ui, int y, int height, uint32_t *line, int width) {
  Tap rows = tap_at(y, step_between(ui->height, height), ui->height);
  if (!ui->rows[rows.first].is_visible && !ui->rows[rows.second].is_visible) return;
  const uint32_t *upper = (const uint32_t *)ui->rgba + rows.first * ui->width;
  const uint32_t *lower = (const uint32_t *)ui->rgba + rows.second * ui->width;
  bool is_scaled = width != ui->width || height != ui->height;
  int32_t step = step_between(ui->width, width);
  for (int x = 0; x < width; x++) {
    Tap columns = tap_at(x, step, ui->width);
    uint32_t pixel =
        le32toh(is_scaled ? mix(mix(upper[columns.first], upper[columns.second], columns.weight),
                                mix(lower[columns.first], lower[columns.second], columns.weight), rows.weight)
                          : upper[x]);
    if (pixel >> 24) line[x] = htole32(over(pixel, le32toh(line[x])));
  }
}
