#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void fail(Error *error, ErrorCode code, const char *format, ...) {
  if (error->code) return;
  error->code = code;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
}
