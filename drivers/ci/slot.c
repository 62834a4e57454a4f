#include "ci/slot.h"

#include "tuner/tuner.h"

enum { NO_TUNER = -1 };

typedef struct {
  int tuner;
  uint64_t packets;
} Slot;

static Slot slots[MAX_SLOTS];
static int count;

void slot_init(int slot_total) {
  count = slot_total;
  for (int i = 0; i < count; i++) slots[i].tuner = NO_TUNER;
}

int slot_count(void) { return count; }

const uint8_t *slot_pass(int tuner, const uint8_t *packets, size_t packet_count) {
  for (int i = 0; i < count; i++)
    if (slots[i].tuner == tuner) slots[i].packets += packet_count;
  return packets;
}

static void status(Call *call) {
  int index = device_argument(call, "slot", count);
  pack_map(&call->result, 4);
  pack_int_field(&call->result, "slot", index);
  pack_string_field(&call->result, "state", "empty");
  pack_int_field(&call->result, "packets", slots[index].packets);
  pack_string(&call->result, "tuner");
  if (slots[index].tuner == NO_TUNER)
    pack_nil(&call->result);
  else
    pack_int(&call->result, slots[index].tuner);
}

static void route(Call *call) {
  Slot *slot = &slots[device_argument(call, "slot", count)];
  int tuner = has_argument(call, "tuner") ? device_argument(call, "tuner", tuner_count()) : NO_TUNER;
  if (!call->error.code) slot->tuner = tuner;
}

const Method SLOT_METHODS[] = {{"ci.status", status}, {"ci.route", route}, {0}};
