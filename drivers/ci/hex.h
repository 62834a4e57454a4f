// Bytes as hex strings, which is how they cross the host's JSON.
#pragma once

#include "ci/object.h"
#include "rpc/msgpack.h"

// Appends the bytes; false unless the value is a string of whole bytes.
bool hex_read(Value text, Buffer *bytes);
void pack_hex(Buffer *out, Reader bytes);
