#include "ci/slot.h"

#include "ci/hex.h"
#include "ci/transport.h"
#include "rpc/connection.h"
#include "tuner/tuner.h"

enum { NO_TUNER = -1 };

typedef struct {
  Transport transport;
  int tuner;
  uint64_t packets;
} Slot;

static Slot slots[MAX_SLOTS];
static int count;

static void pack_status(Buffer *out, int index) {
  static const char *const STATES[] = {"empty", "inserted", "ready", "error"};
  const Slot *slot = &slots[index];
  pack_map(out, 4);
  pack_int_field(out, "slot", index);
  pack_string_field(out, "state", STATES[transport_state(&slot->transport)]);
  pack_int_field(out, "packets", slot->packets);
  pack_string(out, "tuner");
  if (slot->tuner == NO_TUNER)
    pack_nil(out);
  else
    pack_int(out, slot->tuner);
}

static void changed(int index) {
  Buffer fields = {0};
  pack_status(&fields, index);
  rpc_notify(TOPIC_EVENTS, "ci.changed", &fields);
}

static void received(int index, Reader spdu) {
  Buffer fields = {0};
  pack_map(&fields, 2);
  pack_int_field(&fields, "slot", index);
  pack_string(&fields, "spdu");
  pack_hex(&fields, spdu);
  rpc_notify(TOPIC_EVENTS, "ci.received", &fields);
}

static void wake(int index) { transport_wake(&slots[index].transport); }

void slot_init(int slot_total, const CaDevice *device) {
  count = slot_total;
  device->open(wake);
  for (int i = 0; i < count; i++) {
    slots[i] = (Slot){{.slot = i, .device = device, .changed = changed, .received = received}, .tuner = NO_TUNER};
    transport_start(&slots[i].transport);
  }
}

int slot_count(void) { return count; }

const uint8_t *slot_pass(int tuner, const uint8_t *packets, size_t packet_count) {
  for (int i = 0; i < count; i++) {
    Slot *slot = &slots[i];
    if (slot->tuner != tuner) continue;
    slot->packets += packet_count;
    // The stream bypasses a module that does not answer, so clear channels play on.
    if (transport_state(&slot->transport) == SLOT_READY)
      packets = slot->transport.device->pass(i, packets, packet_count);
  }
  return packets;
}

static void status(Call *call) {
  int index = device_argument(call, "slot", count);
  if (!call->error.code) pack_status(&call->result, index);
}

static void route(Call *call) {
  Slot *slot = &slots[device_argument(call, "slot", count)];
  int tuner = has_argument(call, "tuner") ? device_argument(call, "tuner", tuner_count()) : NO_TUNER;
  if (!call->error.code) slot->tuner = tuner;
}

static void reset(Call *call) {
  Slot *slot = &slots[device_argument(call, "slot", count)];
  if (!call->error.code) transport_reset(&slot->transport);
}

static void send_spdu(Call *call) {
  int index = device_argument(call, "slot", count);
  Transport *transport = &slots[index].transport;
  Buffer spdu = {0};
  if (!hex_read(argument(call, "spdu", TYPE_STRING), &spdu) || !spdu.size || spdu.size > MAX_SPDU_SIZE)
    fail(&call->error, ERROR_INVALID_ARGUMENT, "spdu must be 1 to %d bytes in hex", MAX_SPDU_SIZE);
  if (transport_state(transport) != SLOT_READY) fail(&call->error, ERROR_BUSY, "no module is ready in slot %d", index);
  if (!call->error.code && !transport_send(transport, reader_of(&spdu)))
    fail(&call->error, ERROR_LIMIT, "too much waits for the module in slot %d", index);
  buffer_free(&spdu);
}

const Method SLOT_METHODS[] = {
    {"ci.status", status}, {"ci.route", route}, {"ci.reset", reset}, {"ci.send", send_spdu}, {0}};
