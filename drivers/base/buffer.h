// A growing queue of bytes. A zeroed Buffer is empty and ready for use.
#pragma once

#include "base/language.h"

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint8_t *storage;
  size_t capacity, start, size;
} Buffer;

// Zeroed memory. Every size is capped by its caller, so running out ends the daemon and the host restarts it.
void *allocate(size_t size);

static inline uint8_t *buffer_bytes(const Buffer *buffer) { return buffer->storage + buffer->start; }
// Room for `size` more bytes at the end. The caller adds what it wrote to `buffer->size`.
uint8_t *buffer_reserve(Buffer *buffer, size_t size);
void buffer_append(Buffer *buffer, const void *bytes, size_t size);
void buffer_consume(Buffer *buffer, size_t size);
void buffer_free(Buffer *buffer);
