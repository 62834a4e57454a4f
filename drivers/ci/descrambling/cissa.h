// DVB-CISSA version 1 (TS 103 127 §6.3): AES-128 in CBC mode, begun afresh in each packet.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { AES_ROUNDS = 10 };

typedef struct {
  uint32_t rounds[AES_ROUNDS + 1][4];
} CissaKey;

void cissa_set_key(CissaKey *key, const uint8_t bytes[16]);
// What is left after the last whole block was sent clear.
void cissa_decrypt(const CissaKey *key, uint8_t *payload, size_t size);
