#include "ci/descrambling/ecm.h"

#include "base/packet.h"

#include <string.h>

// ETR 289 §6: an ECM's table id is this or the next, and changes when its content does.
enum { ECM_TABLE_ID = 0x80 };
enum { SECTION_HEADER_SIZE = 3, FIELDS_SIZE = 3, FORMAT = 1, FREE_PREVIEW = 0x01 };

bool ecm_read(const uint8_t *packet, Ecm *ecm) {
  size_t size = packet_payload_size(packet);
  if (!size || !packet_starts_unit(packet) || packet_is_damaged(packet) || packet_is_scrambled(packet)) return false;
  size_t start = PACKET_SIZE - size + 1 + packet[PACKET_SIZE - size];
  if (start + SECTION_HEADER_SIZE + FIELDS_SIZE > PACKET_SIZE) return false;
  const uint8_t *section = packet + start, *fields = section + SECTION_HEADER_SIZE;
  size_t length = (section[1] & 0x0F) << 8 | section[2], key_size = fields[2];
  if ((section[0] & ~1) != ECM_TABLE_ID || fields[0] != FORMAT) return false;
  if (key_size != CSA2_KEY_SIZE && key_size != CISSA_KEY_SIZE) return false;
  if (length != FIELDS_SIZE + 2 * key_size || start + SECTION_HEADER_SIZE + length > PACKET_SIZE) return false;
  *ecm = (Ecm){.is_free_preview = fields[1] & FREE_PREVIEW, .key_size = key_size};
  memcpy(ecm->keys[EVEN_KEY], fields + FIELDS_SIZE, key_size);
  memcpy(ecm->keys[ODD_KEY], fields + FIELDS_SIZE + key_size, key_size);
  return true;
}

bool ecm_give_keys(const Ecm *ecm, Descrambler *descrambler) {
  bool has_even = descrambler_set_key(descrambler, EVEN_KEY, ecm->keys[EVEN_KEY], ecm->key_size);
  return descrambler_set_key(descrambler, ODD_KEY, ecm->keys[ODD_KEY], ecm->key_size) && has_even;
}
