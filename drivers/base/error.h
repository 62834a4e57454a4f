// The numbered errors of the driver contract. A number never changes its meaning.
#pragma once

#include <limits.h>

typedef enum {
  OK = 0,
  ERROR_MALFORMED = 1,
  ERROR_UNKNOWN_METHOD = 2,
  ERROR_INVALID_ARGUMENT = 3,
  ERROR_NOT_FOUND = 4,
  ERROR_UNSUPPORTED = 5,
  ERROR_BUSY = 6,
  ERROR_IO = 7,
  ERROR_HANDSHAKE = 8,
  ERROR_LIMIT = 9,
} ErrorCode;

typedef struct {
  ErrorCode code;
  char message[PATH_MAX + 128]; // Room for the cause after any path.
} Error;

// Keeps the first failure, which is the cause of any that follow.
void fail(Error *error, ErrorCode code, const char *format, ...) __attribute__((format(printf, 3, 4)));
