#include "rpc/call.h"

#include <inttypes.h>
#include <string.h>

bool has_argument(const Call *call, const char *name) { return msgpack_field(call->arguments, name).type != TYPE_NIL; }

Value argument(Call *call, const char *name, ValueType type) {
  static const char *const NAMES[] = {"nil", "a boolean", "a number", "a string", "binary", "an array", "a map"};
  Value value = msgpack_field(call->arguments, name);
  if (value.type == type) return value;
  fail(&call->error, ERROR_INVALID_ARGUMENT, "%s must be %s", name, NAMES[type]);
  return (Value){.type = type};
}

int64_t checked_int(Call *call, const char *name, Value value, int64_t min, int64_t max) {
  if (value.type == TYPE_NUMBER && value.number >= min && value.number <= max && value.number == (int64_t)value.number)
    return value.number;
  fail(&call->error, ERROR_INVALID_ARGUMENT, "%s must be a whole number from %" PRId64 " to %" PRId64, name, min, max);
  return min;
}

int64_t int_argument(Call *call, const char *name, int64_t min, int64_t max) {
  return checked_int(call, name, msgpack_field(call->arguments, name), min, max);
}

int64_t optional_int_argument(Call *call, const char *name, int64_t min, int64_t max, int64_t fallback) {
  return has_argument(call, name) ? int_argument(call, name, min, max) : fallback;
}

bool optional_bool_argument(Call *call, const char *name, bool fallback) {
  return has_argument(call, name) ? argument(call, name, TYPE_BOOL).number : fallback;
}

void string_argument(Call *call, const char *name, char *text, size_t capacity) {
  Value value = argument(call, name, TYPE_STRING);
  text[0] = 0;
  if (!value.size) return;
  if (value.size >= capacity || memchr(value.body, 0, value.size)) {
    fail(&call->error, ERROR_INVALID_ARGUMENT, "%s must be under %zu bytes, none of them zero", name, capacity);
    return;
  }
  memcpy(text, value.body, value.size);
  text[value.size] = 0;
}

int choice_argument(Call *call, const char *name, const char *const *choices) {
  Value value = argument(call, name, TYPE_STRING);
  for (int i = 0; choices[i]; i++)
    if (msgpack_equals(value, choices[i])) return i;
  fail(&call->error, ERROR_INVALID_ARGUMENT, "%s is not a known choice, such as %s", name, choices[0]);
  return 0;
}

int device_argument(Call *call, const char *name, int count) {
  int index = int_argument(call, name, 0, INT32_MAX);
  if (index < count) return index;
  fail(&call->error, ERROR_NOT_FOUND, "there is no %s %d: the board has %d", name, index, count);
  return 0;
}
