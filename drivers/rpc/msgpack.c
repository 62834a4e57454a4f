#include "rpc/msgpack.h"

#include <string.h>

typedef enum { AS_SIZE, AS_UNSIGNED, AS_SIGNED, AS_FLOAT, AS_FIXED_EXT } Reading;

// The formats 0xC4 to 0xDF: a type, and the width and meaning of the field after the first byte.
static const struct {
  ValueType type;
  uint8_t width;
  Reading reading;
} FORMATS[] = {
    {TYPE_BINARY, 1, AS_SIZE},     {TYPE_BINARY, 2, AS_SIZE},     {TYPE_BINARY, 4, AS_SIZE},
    {TYPE_EXT, 1, AS_SIZE},        {TYPE_EXT, 2, AS_SIZE},        {TYPE_EXT, 4, AS_SIZE},
    {TYPE_NUMBER, 4, AS_FLOAT},    {TYPE_NUMBER, 8, AS_FLOAT},    {TYPE_NUMBER, 1, AS_UNSIGNED},
    {TYPE_NUMBER, 2, AS_UNSIGNED}, {TYPE_NUMBER, 4, AS_UNSIGNED}, {TYPE_NUMBER, 8, AS_UNSIGNED},
    {TYPE_NUMBER, 1, AS_SIGNED},   {TYPE_NUMBER, 2, AS_SIGNED},   {TYPE_NUMBER, 4, AS_SIGNED},
    {TYPE_NUMBER, 8, AS_SIGNED},   {TYPE_EXT, 1, AS_FIXED_EXT},   {TYPE_EXT, 2, AS_FIXED_EXT},
    {TYPE_EXT, 4, AS_FIXED_EXT},   {TYPE_EXT, 8, AS_FIXED_EXT},   {TYPE_EXT, 16, AS_FIXED_EXT},
    {TYPE_STRING, 1, AS_SIZE},     {TYPE_STRING, 2, AS_SIZE},     {TYPE_STRING, 4, AS_SIZE},
    {TYPE_ARRAY, 2, AS_SIZE},      {TYPE_ARRAY, 4, AS_SIZE},      {TYPE_MAP, 2, AS_SIZE},
    {TYPE_MAP, 4, AS_SIZE},
};
enum { FIRST_FORMAT = 0xC4, NEVER_USED = 0xC1 };

static size_t head_size(uint8_t first) {
  if (first < FIRST_FORMAT || first >= 0xE0 || FORMATS[first - FIRST_FORMAT].reading == AS_FIXED_EXT) return 1;
  return 1 + FORMATS[first - FIRST_FORMAT].width;
}

static double float_from(uint64_t bits, int width) {
  if (width == 4)
    return (union {
             uint32_t bits;
             float value;
           }){.bits = bits}
        .value;
  return (union {
           uint64_t bits;
           double value;
         }){.bits = bits}
      .value;
}

static Value read_head(const uint8_t *at) {
  uint8_t first = *at;
  const uint8_t *body = at + head_size(first);
  if (first < 0x80 || first >= 0xE0) return (Value){TYPE_NUMBER, (int8_t)first, 0, body};
  if (first < 0xA0) return (Value){first < 0x90 ? TYPE_MAP : TYPE_ARRAY, 0, first & 0x0F, body};
  if (first < 0xC0) return (Value){TYPE_STRING, 0, first & 0x1F, body};
  if (first < FIRST_FORMAT) return (Value){first == 0xC0 ? TYPE_NIL : TYPE_BOOL, first == 0xC3, 0, body};

  Value value = {.type = FORMATS[first - FIRST_FORMAT].type, .body = body};
  int width = FORMATS[first - FIRST_FORMAT].width;
  uint64_t bits = 0;
  while (++at < body) bits = bits << 8 | *at;
  switch (FORMATS[first - FIRST_FORMAT].reading) {
  case AS_SIZE: value.size = bits + (value.type == TYPE_EXT); break;
  case AS_FIXED_EXT: value.size = width + 1; break;
  case AS_UNSIGNED: value.number = bits; break;
  case AS_SIGNED: value.number = (int64_t)(bits << (64 - 8 * width)) >> (64 - 8 * width); break;
  case AS_FLOAT: value.number = float_from(bits, width);
  }
  return value;
}

static uint64_t child_count(Value value) {
  return value.type == TYPE_MAP ? 2 * (uint64_t)value.size : value.type == TYPE_ARRAY ? value.size : 0;
}

static uint64_t body_size(Value value) { return child_count(value) ? 0 : value.size; }

ScanResult msgpack_scan(Scan *scan, const uint8_t *bytes, size_t size, size_t limit) {
  while (scan->awaited) {
    if (scan->size >= size || scan->size + head_size(bytes[scan->size]) > size) return SCAN_PARTIAL;
    if (bytes[scan->size] == NEVER_USED) return SCAN_MALFORMED;
    Value value = read_head(bytes + scan->size);
    uint64_t end = value.body - bytes + body_size(value);
    uint64_t awaited = scan->awaited - 1 + child_count(value);
    if (end + awaited > limit) // Each awaited value takes a byte at least.
      return SCAN_TOO_LARGE;
    if (end > size) return SCAN_PARTIAL;
    *scan = (Scan){end, awaited};
  }
  return SCAN_COMPLETE;
}

Value msgpack_next(const uint8_t **cursor) {
  Value first = read_head(*cursor);
  for (uint64_t awaited = 1; awaited; awaited--) {
    Value value = read_head(*cursor);
    *cursor = value.body + body_size(value);
    awaited += child_count(value);
  }
  return first;
}

bool msgpack_equals(Value value, const char *text) {
  return value.type == TYPE_STRING && value.size == strlen(text) && !memcmp(value.body, text, value.size);
}

Value msgpack_field(Value map, const char *key) {
  const uint8_t *cursor = map.body;
  for (size_t i = 0; map.type == TYPE_MAP && i < map.size; i++) {
    Value name = msgpack_next(&cursor);
    Value value = msgpack_next(&cursor);
    if (msgpack_equals(name, key)) return value;
  }
  return (Value){.type = TYPE_NIL};
}

static void pack_head(Buffer *out, uint8_t first, uint64_t field, int width) {
  uint8_t head[9] = {first};
  for (int i = width; i; i--, field >>= 8) head[i] = field;
  buffer_append(out, head, 1 + width);
}

static void pack_size(Buffer *out, size_t size, uint8_t short_form, size_t short_limit, uint8_t long_form) {
  if (size < short_limit)
    pack_head(out, short_form | size, 0, 0);
  else
    pack_head(out, long_form, size, 4);
}

void pack_nil(Buffer *out) { pack_head(out, 0xC0, 0, 0); }
void pack_bool(Buffer *out, bool value) { pack_head(out, 0xC2 + value, 0, 0); }
void pack_array(Buffer *out, size_t items) { pack_size(out, items, 0x90, 16, 0xDD); }
void pack_map(Buffer *out, size_t pairs) { pack_size(out, pairs, 0x80, 16, 0xDF); }

void pack_int(Buffer *out, int64_t value) {
  if (value >= -32 && value < 128)
    pack_head(out, value, 0, 0);
  else if (value > 0 && value <= UINT32_MAX)
    pack_head(out, 0xCE, value, 4);
  else
    pack_head(out, 0xD3, value, 8);
}

void pack_string(Buffer *out, const char *text) {
  pack_size(out, strlen(text), 0xA0, 32, 0xDB);
  buffer_append(out, text, strlen(text));
}

void pack_binary(Buffer *out, const void *bytes, size_t size) {
  pack_head(out, 0xC6, size, 4);
  buffer_append(out, bytes, size);
}

void pack_int_field(Buffer *out, const char *key, int64_t value) {
  pack_string(out, key);
  pack_int(out, value);
}

void pack_string_field(Buffer *out, const char *key, const char *text) {
  pack_string(out, key);
  pack_string(out, text);
}
