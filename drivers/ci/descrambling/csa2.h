// DVB-CSA2, through libdvbcsa where that is installed.
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct Csa2Key Csa2Key;

// NULL without the library.
Csa2Key *csa2_key_new(const uint8_t bytes[8]);
void csa2_key_free(Csa2Key *key);
void csa2_decrypt(const Csa2Key *key, uint8_t *payload, size_t size);
