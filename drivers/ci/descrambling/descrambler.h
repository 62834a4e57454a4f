// Descrambles one service with test keys. docs/test-cam.md has the ciphers.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CSA2_KEY_SIZE = 8, CISSA_KEY_SIZE = 16, MAX_KEY_SIZE = CISSA_KEY_SIZE };

// The low bit of transport_scrambling_control (ETR 289 §5.1).
typedef enum { EVEN_KEY, ODD_KEY } KeyParity;

typedef struct Descrambler Descrambler;

// It starts with no PIDs and no keys.
Descrambler *descrambler_new(void);
void descrambler_free(Descrambler *descrambler);
// Replaces the PIDs.
void descrambler_set_pids(Descrambler *descrambler, const uint16_t *pids, size_t count);
// The size chooses the cipher. False, and the parity is left without a key, for any other size and for CSA2
// where libdvbcsa is not installed.
bool descrambler_set_key(Descrambler *descrambler, KeyParity parity, const uint8_t *key, size_t size);
void descrambler_forget_keys(Descrambler *descrambler);
// Descrambles a packet in place and clears its scrambling bits, if it has the PID and the key. True if it did.
bool descrambler_take_packet(const Descrambler *descrambler, uint8_t *packet);
