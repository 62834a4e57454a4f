// The test CA system's entitlement control message, which docs/test-cam.md lays out. It hides nothing.
#pragma once

#include "ci/descrambling/descrambler.h"

enum { TEST_CA_SYSTEM_ID = 0xFF59 };

typedef struct {
  bool is_free_preview; // The keys are for every module, entitled or not.
  size_t key_size;
  uint8_t keys[2][MAX_KEY_SIZE]; // By KeyParity.
} Ecm;

// False unless the transport packet starts a whole test ECM. One never spans packets.
bool ecm_read(const uint8_t *packet, Ecm *ecm);
// Sets both keys, and is false if `descrambler_set_key` is.
bool ecm_give_keys(const Ecm *ecm, Descrambler *descrambler);
