// Feeds seeded, damaged input to the link layer, the host's transport layer and the fake module.
#include "base/packet.h"
#include "ci/fake/module.h"
#include "ci/link.h"
#include "ci/transport.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const RESPONSES[] = {
    "000183010180020180",     "000180020100",       "0001a0070191040001004180020100",
    "0001a10301900280020180", "000186010180020100", "000184010180020100"};
static const char *const OPENINGS[] = {"920700000100410001", "920700000200410002", "920700000300410003",
                                       "920700002400410004", "920700004000410005"};
static const char *const SPDUS[] = {
    "900200019f80110c000200410003004100240041",
    "900200029f802000",
    "900200029f802200",
    "900200039f803000",
    "900200039f803212030001c1f007010904ff59e2001be100f000",
    "900200039f803212040002c1f0001be100f007010904ff59e200",
    "900200039f80320b010003c1f0001be100f000",
    "900200039f803207050001c1f00103",
    "900200039f803207020002c1f00104",
    "900200049f844105c079124500",
    "900200059f8802020101",
    "900200059f880b0101",
    "900200059f880b0102",
    "900200059f8808050131323334",
    "95020005",
};

static size_t below(size_t limit) { return random() % limit; }

static Buffer from_hex(const char *hex) {
  Buffer bytes = {0};
  for (unsigned byte; sscanf(hex, "%2x", &byte) == 1; hex += 2) write_number(&bytes, byte, 1);
  return bytes;
}

static void damage(Buffer *bytes) {
  while (bytes->size && !below(3)) {
    size_t at = below(bytes->size);
    switch (below(4)) {
    case 0: bytes->size = at; break;
    case 1: buffer_bytes(bytes)[at] ^= 1 << below(8); break;
    case 2: buffer_bytes(bytes)[at] = random(); break;
    default:
      for (size_t more = below(300); more--;) write_number(bytes, random(), 1);
    }
  }
}

// In memory of just that size, so that the sanitizer sees a read one byte too far.
static Reader exactly(Buffer *bytes) {
  static uint8_t *copy;
  free(copy);
  copy = malloc(bytes->size);
  Reader reader = {.bytes = copy, .size = bytes->size};
  if (bytes->size) memcpy(copy, buffer_bytes(bytes), bytes->size);
  buffer_free(bytes);
  return reader;
}

static long tpdus, spdus, selections;

static void fuzz_link(void) {
  static Reassembly reassembly;
  Buffer lpdu = from_hex(below(2) ? "0180a0010180" : "0100020100");
  damage(&lpdu);
  tpdus += link_reassemble(&reassembly, exactly(&lpdu), MIN_LINK_BUFFER + below(300)) == LINK_COMPLETE;
}

static bool has_response;

static void ignore_slot(UNUSED int slot) {}
static int ready(UNUSED int slot) { return below(200) ? MODULE_PRESENT | MODULE_READY : 0; }
static void note_command(UNUSED const uint8_t *message, UNUSED size_t size) { has_response = true; }
static void count_spdu(UNUSED int slot, UNUSED Reader spdu) { spdus++; }

static bool respond(UNUSED int slot, Buffer *message) {
  if (!has_response) return false;
  has_response = false;
  Buffer response = from_hex(RESPONSES[below(COUNT(RESPONSES))]);
  damage(&response);
  buffer_free(message);
  Reader bytes = exactly(&response);
  *message = (Buffer){memcpy(malloc(bytes.size), bytes.bytes, bytes.size), .capacity = bytes.size, .size = bytes.size};
  return true;
}

static void fuzz_host(void) {
  static const CaDevice DEVICE = {.reset = ignore_slot, .flags = ready, .write = note_command, .read = respond};
  static Transport transport = {.device = &DEVICE, .changed = ignore_slot, .received = count_spdu};
  static const uint8_t SPDU[3000];
  if (!transport.timer.fire) transport_start(&transport);
  transport_wake(&transport);
  if (transport_state(&transport) == SLOT_READY && below(2))
    transport_send(&transport, (Reader){.bytes = SPDU, .size = 1 + below(sizeof SPDU)});
  else if (transport.phase == PHASE_IDLE || transport.phase == PHASE_FAILED)
    transport.timer.fire(&transport);
}

static Module module = {.settings = {.name = "Fuzzed",
                                     .pin = "1234",
                                     .ca_systems = {{0xFF59}, 1},
                                     .entitlements = {{1, 3}, 2},
                                     .sessions = 1,
                                     .control_words = {{3, {1}, CISSA_KEY_SIZE}},
                                     .control_word_count = 1}};

static void command_module(uint8_t tag, Buffer data) {
  Buffer tpdu = {0}, response = {0};
  tpdu_write(&tpdu, tag, 1, reader_of(&data).bytes, data.size);
  if (!below(8)) damage(&tpdu);
  module_respond(&module, exactly(&tpdu), &response);
  buffer_free(&response);
  buffer_free(&data);
}

static void fuzz_module(void) {
  if (!module.connection || !below(500)) command_module(T_CREATE, (Buffer){0});
  Buffer spdu = from_hex(below(4) ? SPDUS[below(COUNT(SPDUS))] : OPENINGS[below(COUNT(OPENINGS))]);
  damage(&spdu);
  if (below(2))
    session_receive(&module, exactly(&spdu));
  else
    command_module(below(8) ? T_DATA_LAST : T_DATA_MORE, spdu);
  command_module(T_RCV, (Buffer){0});

  uint8_t packet[PACKET_SIZE] = {SYNC_BYTE, 0x41 + below(2), 0};
  for (size_t i = 3; i < 12; i++) packet[i] = random();
  access_descramble(&module, packet, 1);
  selections += module.service_count > 0;
}

int main(UNUSED int count, char **arguments) {
  srandom(atoi(arguments[1]));
  for (long rounds = atol(arguments[2]); rounds--;) {
    fuzz_link();
    fuzz_host();
    fuzz_module();
  }
  printf("%ld %ld %ld\n", tpdus, spdus, selections);
}
