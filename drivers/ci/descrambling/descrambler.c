#include "ci/descrambling/descrambler.h"

#include "base/buffer.h"
#include "base/packet.h"
#include "ci/descrambling/cissa.h"
#include "ci/descrambling/csa2.h"

#include <stdlib.h>
#include <string.h>

enum { SCRAMBLING_BITS = 0xC0, ODD_KEY_BIT = 0x40 };

// Of one cipher or the other, or of neither.
typedef struct {
  bool is_cissa;
  CissaKey cissa;
  Csa2Key *csa2;
} Key;

struct Descrambler {
  bool has_pid[PID_COUNT];
  Key keys[2];
};

static void forget(Key *key) {
  csa2_key_free(key->csa2);
  *key = (Key){0};
}

Descrambler *descrambler_new(void) { return allocate(sizeof(Descrambler)); }

void descrambler_free(Descrambler *descrambler) {
  if (descrambler) descrambler_forget_keys(descrambler);
  free(descrambler);
}

void descrambler_set_pids(Descrambler *descrambler, const uint16_t *pids, size_t count) {
  memset(descrambler->has_pid, 0, sizeof descrambler->has_pid);
  for (size_t i = 0; i < count; i++) descrambler->has_pid[pids[i] % PID_COUNT] = true;
}

bool descrambler_set_key(Descrambler *descrambler, KeyParity parity, const uint8_t *bytes, size_t size) {
  Key *key = &descrambler->keys[parity];
  forget(key);
  key->is_cissa = size == CISSA_KEY_SIZE;
  if (key->is_cissa) cissa_set_key(&key->cissa, bytes);
  if (size == CSA2_KEY_SIZE) key->csa2 = csa2_key_new(bytes);
  return key->is_cissa || key->csa2;
}

void descrambler_forget_keys(Descrambler *descrambler) {
  forget(&descrambler->keys[EVEN_KEY]);
  forget(&descrambler->keys[ODD_KEY]);
}

bool descrambler_take_packet(const Descrambler *descrambler, uint8_t *packet) {
  if (!packet_is_scrambled(packet) || packet_is_damaged(packet) || !descrambler->has_pid[packet_pid(packet)])
    return false;
  const Key *key = &descrambler->keys[packet[3] & ODD_KEY_BIT ? ODD_KEY : EVEN_KEY];
  size_t size = packet_payload_size(packet);
  uint8_t *payload = packet + PACKET_SIZE - size;
  if (key->is_cissa)
    cissa_decrypt(&key->cissa, payload, size);
  else if (key->csa2)
    csa2_decrypt(key->csa2, payload, size);
  else
    return false;
  packet[3] &= ~SCRAMBLING_BITS;
  return true;
}
