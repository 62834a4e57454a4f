#include "ci/object.h"

enum { LONG_FORM = 0x80, MAX_LENGTH_BYTES = 4 };

Reader read_part(Reader *reader, size_t size) {
  if (reader->is_overrun || size > reader->size) return *reader = (Reader){.is_overrun = true};
  Reader part = {.bytes = reader->bytes, .size = size};
  if (size) reader->bytes += size;
  reader->size -= size;
  return part;
}

uint32_t read_number(Reader *reader, size_t size) {
  Reader part = read_part(reader, size);
  uint32_t number = 0;
  for (size_t i = 0; i < part.size; i++) number = number << 8 | part.bytes[i];
  return number;
}

Object read_object(Reader *reader, size_t tag_size) {
  uint32_t tag = read_number(reader, tag_size);
  size_t size = read_number(reader, 1);
  if (size & LONG_FORM) {
    size_t length_bytes = size - LONG_FORM;
    size = length_bytes && length_bytes <= MAX_LENGTH_BYTES ? read_number(reader, length_bytes) : SIZE_MAX;
  }
  return (Object){tag, read_part(reader, size)};
}

void write_number(Buffer *out, uint32_t number, size_t size) {
  while (size--) buffer_append(out, &(uint8_t){number >> 8 * size}, 1);
}

void write_header(Buffer *out, uint32_t tag, size_t tag_size, size_t size) {
  write_number(out, tag, tag_size);
  size_t length_bytes = size > 0xFFFF ? 3 : size > 0xFF ? 2 : 1;
  if (size >= LONG_FORM) write_number(out, LONG_FORM | length_bytes, 1);
  write_number(out, size, length_bytes);
}
