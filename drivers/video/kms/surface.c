#include "video/kms/surface.h"

#include "base/buffer.h"

#include <drm_fourcc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

static Surface *surfaces;

static void free_buffer(int card, FrameBuffer *buffer) {
  if (buffer->raster.planes[0]) munmap(buffer->raster.planes[0], buffer->size);
  if (buffer->id) drmModeRmFB(card, buffer->id);
  if (buffer->handle) drmIoctl(card, DRM_IOCTL_MODE_DESTROY_DUMB, &(struct drm_mode_destroy_dumb){buffer->handle});
  *buffer = (FrameBuffer){0};
}

// DRM names the parts of a little-endian word, so XRGB8888 is B, G, R, X in memory.
static PixelFormat pixel_format(uint32_t format) {
  return format == DRM_FORMAT_YUV420 ? PIXELS_YUV420 : format == DRM_FORMAT_NV12 ? PIXELS_NV12 : PIXELS_BGRA;
}

// Lays the colour planes of YUV below the luma, in the one dumb buffer.
static bool add_frame_buffer(int card, FrameBuffer *buffer, uint32_t format, uint32_t pitch) {
  Raster *raster = &buffer->raster;
  int count = raster->format == PIXELS_YUV420 ? 3 : raster->format == PIXELS_NV12 ? 2 : 1;
  uint32_t handles[4] = {0}, pitches[4] = {0}, offsets[4] = {0}, offset = 0;
  for (int i = 0; i < count; i++) {
    handles[i] = buffer->handle;
    raster->strides[i] = pitches[i] = i && raster->format == PIXELS_YUV420 ? pitch / 2 : pitch;
    raster->planes[i] = raster->planes[0] + (offsets[i] = offset);
    offset += pitches[i] * (i ? raster->height / 2 : raster->height);
  }
  return !drmModeAddFB2(card, raster->width, raster->height, format, handles, pitches, offsets, &buffer->id, 0);
}

static bool make_buffer(int card, FrameBuffer *buffer, SurfaceShape shape) {
  bool is_yuv = pixel_format(shape.format) != PIXELS_BGRA;
  int alignment = shape.is_padded ? RASTER_ALIGNMENT : 1;
  struct drm_mode_create_dumb dumb = {.width = (shape.width + alignment - 1) / alignment * alignment,
                                      .height = is_yuv ? shape.height * 3 / 2 : shape.height,
                                      .bpp = is_yuv ? 8 : 32};
  if (drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb)) return false;
  struct drm_mode_map_dumb map = {.handle = dumb.handle};
  void *pixels = drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map)
                     ? MAP_FAILED
                     : mmap64(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, card, map.offset);
  *buffer = (FrameBuffer){
      .handle = dumb.handle,
      .size = dumb.size,
      .raster = {pixel_format(shape.format), shape.width, shape.height, {pixels == MAP_FAILED ? NULL : pixels}, {0}}};
  if (pixels != MAP_FAILED && add_frame_buffer(card, buffer, shape.format, dumb.pitch)) return true;
  free_buffer(card, buffer);
  return false;
}

Surface *surface_get(int card, SurfaceShape shape) {
  for (Surface *surface = surfaces; surface; surface = surface->next) {
    SurfaceShape has = surface->shape;
    if (has.role == shape.role && has.format == shape.format && has.width == shape.width && has.height == shape.height)
      return surface;
  }
  FrameBuffer buffer;
  if (!make_buffer(card, &buffer, shape)) return NULL;
  Surface *surface = allocate(sizeof *surface);
  *surface = (Surface){.shape = shape, .buffers = {buffer}, .next = surfaces};
  return surfaces = surface;
}

FrameBuffer *surface_flip(int card, Surface *surface) {
  FrameBuffer *front = &surface->buffers[surface->front], *back = &surface->buffers[!surface->front];
  if (!front->contents.layout) return front; // Never painted, so never shown.
  if (!back->id && !make_buffer(card, back, surface->shape)) return NULL;
  surface->front = !surface->front;
  return back;
}

void surfaces_sweep(int card) {
  for (Surface **link = &surfaces, *surface; (surface = *link);) {
    if (surface->is_kept) {
      surface->is_kept = false;
      link = &surface->next;
      continue;
    }
    *link = surface->next;
    free_buffer(card, &surface->buffers[0]);
    free_buffer(card, &surface->buffers[1]);
    free(surface);
  }
}
