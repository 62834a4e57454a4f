// One call to a method: its named arguments, and its result or error.
//
// A method reads all its arguments, returns if `call->error.code` is set, and only then acts.
#pragma once

#include "base/error.h"
#include "rpc/msgpack.h"

typedef struct Connection Connection;

typedef struct {
  Connection *connection;
  Value arguments;
  Buffer result; // Left empty, it is nil.
  Error error;
} Call;

typedef struct {
  const char *name;
  void (*handle)(Call *call);
} Method;

bool has_argument(const Call *call, const char *name);
Value argument(Call *call, const char *name, ValueType type);
int64_t int_argument(Call *call, const char *name, int64_t min, int64_t max);
int64_t optional_int_argument(Call *call, const char *name, int64_t min, int64_t max, int64_t fallback);
bool optional_bool_argument(Call *call, const char *name, bool fallback);
void string_argument(Call *call, const char *name, char *text, size_t capacity);
// The position of the argument in `choices`, which ends in NULL.
int choice_argument(Call *call, const char *name, const char *const *choices);
// The number of one of `count` devices, such as a tuner.
int device_argument(Call *call, const char *name, int count);
int64_t checked_int(Call *call, const char *name, Value value, int64_t min, int64_t max);
