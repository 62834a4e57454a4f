#include "ci/hex.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

bool hex_read(Value text, Buffer *bytes) {
  if (text.type != TYPE_STRING || text.size % 2) return false;
  for (size_t i = 0; i < text.size; i += 2) {
    if (!isxdigit(text.body[i]) || !isxdigit(text.body[i + 1])) return false;
    write_number(bytes, strtoul((char[]){text.body[i], text.body[i + 1], 0}, NULL, 16), 1);
  }
  return true;
}

void pack_hex(Buffer *out, Reader bytes) {
  char *text = allocate(2 * bytes.size + 1);
  for (size_t i = 0; i < bytes.size; i++) snprintf(text + 2 * i, 3, "%02x", bytes.bytes[i]);
  pack_string(out, text);
  free(text);
}
