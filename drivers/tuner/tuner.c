#include "tuner/tuner.h"

#include "base/clock.h"
#include "ci/slot.h"
#include "demux/demux.h"
#include "rpc/connection.h"

#include <string.h>

static const char *const STATES[] = {"idle", "searching", "locked", "no-signal", "absent"};

static Tuner tuners[MAX_TUNERS];
static int count;

static unsigned parse_systems(const char *list, Error *error) {
  unsigned systems = 0;
  while (*list) {
    size_t length = strcspn(list, ",");
    int i = 0;
    while (DELIVERY_SYSTEMS[i] && (strlen(DELIVERY_SYSTEMS[i]) != length || strncmp(DELIVERY_SYSTEMS[i], list, length)))
      i++;
    if (!DELIVERY_SYSTEMS[i]) fail(error, ERROR_INVALID_ARGUMENT, "%.*s is not a delivery system", (int)length, list);
    systems |= 1u << i;
    list += length + (list[length] == ',');
  }
  return systems;
}

Tuner *tuner_attach(unsigned systems, const TunerBackEnd *back_end, Error *error) {
  if (count == MAX_TUNERS) {
    fail(error, ERROR_LIMIT, "a board has at most %d tuners", MAX_TUNERS);
    return NULL;
  }
  tuners[count] = (Tuner){.index = count, .systems = systems, .back_end = back_end};
  return &tuners[count++];
}

void tuner_add(const char *systems, const TunerBackEnd *back_end, void *device, Error *error) {
  Tuner *tuner = tuner_attach(parse_systems(systems, error), back_end, error);
  if (tuner) tuner->device = device;
}

void tuner_routes_changed(int index) {
  if (tuners[index].back_end->routes_changed) tuners[index].back_end->routes_changed(&tuners[index]);
}

int tuner_count(void) { return count; }

static void pack_systems(Buffer *out, const Tuner *tuner) {
  pack_string(out, "deliverySystems");
  pack_array(out, __builtin_popcount(tuner->systems));
  for (int i = 0; DELIVERY_SYSTEMS[i]; i++)
    if (tuner->systems >> i & 1) pack_string(out, DELIVERY_SYSTEMS[i]);
}

void tuner_describe_all(Buffer *out) {
  pack_array(out, count);
  for (const Tuner *tuner = tuners; tuner < tuners + count; tuner++) {
    pack_map(out, 2);
    pack_string(out, "isPresent");
    pack_bool(out, tuner->reception.state != TUNER_ABSENT);
    pack_systems(out, tuner);
  }
}

void tuner_announce(const Tuner *tuner) {
  Buffer fields = {0};
  pack_map(&fields, 2);
  pack_int_field(&fields, "tuner", tuner->index);
  pack_systems(&fields, tuner);
  rpc_notify(TOPIC_EVENTS, "tuner.added", &fields);
}

static void pack_status(Buffer *out, const Tuner *tuner) {
  pack_map(out, 6);
  pack_int_field(out, "tuner", tuner->index);
  pack_int_field(out, "tag", tuner->tag);
  pack_string_field(out, "state", STATES[tuner->reception.state]);
  pack_int_field(out, "strength", tuner->reception.strength);
  pack_int_field(out, "quality", tuner->reception.quality);
  pack_int_field(out, "lockTimeMs", tuner->lock_time_us / MILLISECOND_US);
}

void tuner_report(Tuner *tuner, Reception reception) {
  if (!memcmp(&reception, &tuner->reception, sizeof reception)) return;
  if (reception.state == TUNER_LOCKED && !tuner->lock_time_us) tuner->lock_time_us = now_us() - tuner->tuned_at_us;
  if (reception.state != TUNER_LOCKED) demux_interrupt(tuner->index);
  tuner->reception = reception;
  Buffer status = {0};
  pack_status(&status, tuner);
  rpc_notify(TOPIC_EVENTS, "tuner.changed", &status);
}

void tuner_deliver(Tuner *tuner, const uint8_t *packets, size_t packet_count) {
  demux_feed(tuner->index, slot_pass(tuner->index, packets, packet_count), packet_count);
}

static void enter(Tuner *tuner, TunerState state) {
  tuner->back_end->release(tuner);
  demux_interrupt(tuner->index);
  tuner->reception = (Reception){.state = state};
  tuner->tuned_at_us = now_us();
  tuner->lock_time_us = 0;
}

void tuner_set_present(Tuner *tuner, bool is_present) {
  if (is_present == (tuner->reception.state != TUNER_ABSENT)) return;
  if (!is_present) enter(tuner, TUNER_IDLE);
  tuner_report(tuner, (Reception){.state = is_present ? TUNER_IDLE : TUNER_ABSENT});
}

Tuner *tuner_at(int index) { return &tuners[index]; }

Tuner *tuner_argument(Call *call) { return &tuners[device_argument(call, "tuner", count)]; }

static void tune(Call *call) {
  Tuner *tuner = tuner_argument(call);
  Tuning tuning = tuning_argument(call);
  uint32_t tag = optional_int_argument(call, "tag", 0, UINT32_MAX, 0);
  if (tuner->reception.state == TUNER_ABSENT)
    fail(&call->error, ERROR_NOT_FOUND, "tuner %d is unplugged", tuner->index);
  if (!(tuner->systems >> tuning.system & 1))
    fail(&call->error, ERROR_UNSUPPORTED, "tuner %d cannot receive %s", tuner->index, DELIVERY_SYSTEMS[tuning.system]);
  if (call->error.code) return;
  enter(tuner, TUNER_SEARCHING);
  tuner->tag = tag;
  tuner->back_end->tune(tuner, &tuning, &call->error);
  if (call->error.code) enter(tuner, TUNER_IDLE);
}

static void release(Call *call) {
  Tuner *tuner = tuner_argument(call);
  if (!call->error.code && tuner->reception.state != TUNER_ABSENT) enter(tuner, TUNER_IDLE);
}

static void status(Call *call) { pack_status(&call->result, tuner_argument(call)); }

const Method TUNER_METHODS[] = {{"tuner.tune", tune}, {"tuner.release", release}, {"tuner.status", status}, {0}};
