// Common Interface slots (EN 50221). A slot sits between one tuner and the demux.
#pragma once

#include "rpc/call.h"

enum { MAX_SLOTS = 4 };

void slot_init(int count);
int slot_count(void);
// The tuner's packets as they leave its slot. An empty slot passes them on untouched.
const uint8_t *slot_pass(int tuner, const uint8_t *packets, size_t count);

extern const Method SLOT_METHODS[];
