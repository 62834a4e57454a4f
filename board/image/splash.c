// splash LOGO FRAMEBUFFER: shows a logo in the middle of the screen until the TV takes the display.
// LOGO is its width and height (32 bits each, in the board's byte order), then rows of blue, green, red, unused.

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { MAX_WIDTH = 4096 };

int main(int argc, char **argv) {
  if (argc != 3) errx(2, "usage: splash LOGO FRAMEBUFFER");
  uint32_t size[2];
  FILE *logo = fopen(argv[1], "rb");
  if (!logo || fread(size, sizeof size, 1, logo) != 1) err(1, "cannot read %s", argv[1]);
  const uint32_t width = size[0], height = size[1];

  struct fb_var_screeninfo mode;
  struct fb_fix_screeninfo layout;
  int screen = open(argv[2], O_WRONLY);
  if (screen < 0 || ioctl(screen, FBIOGET_VSCREENINFO, &mode) || ioctl(screen, FBIOGET_FSCREENINFO, &layout))
    err(1, "cannot use %s", argv[2]);
  if (width > MAX_WIDTH || width > mode.xres || height > mode.yres) errx(1, "the logo is larger than the screen");
  const uint32_t pixel_bytes = mode.bits_per_pixel / 8;
  if (pixel_bytes != 2 && pixel_bytes != 4) errx(1, "the screen has neither 16 nor 32 bits a pixel");

  // The console leaves the display off until it has text to show, or a mode is set.
  mode.activate = FB_ACTIVATE_NOW | FB_ACTIVATE_FORCE;
  if (ioctl(screen, FBIOPUT_VSCREENINFO, &mode)) err(1, "cannot switch on %s", argv[2]);

  static uint32_t row[MAX_WIDTH];
  static uint16_t rgb565[MAX_WIDTH];
  off_t at = (off_t)(mode.yres - height) / 2 * layout.line_length + (mode.xres - width) / 2 * pixel_bytes;
  for (; fread(row, sizeof *row, width, logo) == width; at += layout.line_length) {
    for (uint32_t x = 0; x < width; x++)
      rgb565[x] = (row[x] >> 8 & 0xf800) | (row[x] >> 5 & 0x07e0) | (row[x] >> 3 & 0x001f);
    if (pwrite(screen, pixel_bytes == 4 ? (void *)row : rgb565, width * pixel_bytes, at) < 0)
      err(1, "cannot draw on %s", argv[2]);
  }
  return 0;
}
