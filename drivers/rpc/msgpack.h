// A bounded subset of MessagePack that reads in place and allocates nothing.
#pragma once

#include "base/buffer.h"

#include <stdbool.h>

typedef enum { TYPE_NIL, TYPE_BOOL, TYPE_NUMBER, TYPE_STRING, TYPE_BINARY, TYPE_ARRAY, TYPE_MAP, TYPE_EXT } ValueType;

typedef struct {
  ValueType type;
  double number;       // Also a boolean's 0 or 1.
  size_t size;         // Bytes of a string, items of an array, pairs of a map.
  const uint8_t *body; // A string's bytes, or a container's first item.
} Value;

// Finds where a message ends, without recursion, and takes up where it stopped when more bytes arrive.
typedef struct {
  size_t size;
  uint64_t awaited;
} Scan;

typedef enum { SCAN_COMPLETE, SCAN_PARTIAL, SCAN_MALFORMED, SCAN_TOO_LARGE } ScanResult;

#define SCAN_START ((Scan){.awaited = 1})
ScanResult msgpack_scan(Scan *scan, const uint8_t *bytes, size_t size, size_t limit);

// Reads the value at `*cursor` and moves past it. The bytes must have been scanned as complete.
Value msgpack_next(const uint8_t **cursor);
// A map's value for `key`; nil when there is none.
Value msgpack_field(Value map, const char *key);
bool msgpack_equals(Value value, const char *text);

void pack_nil(Buffer *out);
void pack_bool(Buffer *out, bool value);
void pack_int(Buffer *out, int64_t value);
void pack_string(Buffer *out, const char *text);
void pack_binary(Buffer *out, const void *bytes, size_t size);
void pack_array(Buffer *out, size_t items);
void pack_map(Buffer *out, size_t pairs);
void pack_int_field(Buffer *out, const char *key, int64_t value);
void pack_string_field(Buffer *out, const char *key, const char *text);
