#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *or_exit(void *memory) {
  if (!memory) {
    fputs("out of memory\n", stderr);
    _Exit(1);
  }
  return memory;
}

void *allocate(size_t size) { return or_exit(calloc(1, size ? size : 1)); }

uint8_t *buffer_reserve(Buffer *buffer, size_t size) {
  if (!buffer->storage || buffer->start + buffer->size + size > buffer->capacity) {
    if (buffer->start) memmove(buffer->storage, buffer_bytes(buffer), buffer->size);
    buffer->start = 0;
    // Twice what is held, so that moving the bytes down costs a constant per byte.
    size_t wanted = 2 * buffer->size + size + 64;
    if (wanted > buffer->capacity) {
      buffer->storage = or_exit(realloc(buffer->storage, wanted));
      buffer->capacity = wanted;
    }
  }
  return buffer_bytes(buffer) + buffer->size;
}

void buffer_append(Buffer *buffer, const void *bytes, size_t size) {
  if (!size) return;
  memcpy(buffer_reserve(buffer, size), bytes, size);
  buffer->size += size;
}

void buffer_consume(Buffer *buffer, size_t size) {
  buffer->size -= size;
  buffer->start = buffer->size ? buffer->start + size : 0;
}

void buffer_free(Buffer *buffer) {
  free(buffer->storage);
  *buffer = (Buffer){0};
}
