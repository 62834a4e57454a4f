// Common Interface slots (EN 50221). A slot sits between one tuner and the demux.
#pragma once

#include "ci/device.h"
#include "rpc/call.h"

void slot_init(int count, const CaDevice *device);
int slot_count(void);
// The tuner's packets as they leave its slot. An empty slot passes them on untouched.
const uint8_t *slot_pass(int tuner, const uint8_t *packets, size_t count);

extern const Method SLOT_METHODS[];
