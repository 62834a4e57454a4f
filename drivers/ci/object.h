// The tag, length and body that objects of every layer are coded as (EN 50221 §7, table 1).
#pragma once

#include "base/buffer.h"

#include <stdbool.h>

enum { SHORT_TAG = 1, APDU_TAG = 3 };

// Reading past the end gives zeros and marks it, so a parser checks once, when it has read all.
typedef struct {
  const uint8_t *bytes;
  size_t size;
  bool is_overrun;
} Reader;

typedef struct {
  uint32_t tag;
  Reader body;
} Object;

static inline Reader reader_of(const Buffer *buffer) {
  return (Reader){.bytes = buffer->size ? buffer_bytes(buffer) : NULL, .size = buffer->size};
}

Reader read_part(Reader *reader, size_t size);
uint32_t read_number(Reader *reader, size_t size);
Object read_object(Reader *reader, size_t tag_size);

void write_number(Buffer *out, uint32_t number, size_t size);
// What comes before a body of `size` bytes.
void write_header(Buffer *out, uint32_t tag, size_t tag_size, size_t size);
