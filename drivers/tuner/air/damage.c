#include "tuner/air/damage.h"

#include "base/clock.h"
#include "base/packet.h"
#include "tuner/air/time_tables.h"

#include <string.h>

// The sync byte is spared, as a demodulator puts it back.
enum { EXPOSED_BITS = 8 * (PACKET_SIZE - 1), TRANSPORT_ERROR_INDICATOR = 0x80, MAX_BURST = 100000 };
#define MAX_BIT_ERROR_RATE 0.01

// From 0 up to 1, by SplitMix64.
static double draw(Chance *chance) {
  uint64_t bits = chance->state += UINT64_C(0x9E3779B97F4A7C15);
  bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
  return ((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

static bool threatens(const Chance *chance, const uint8_t *packet) {
  return chance->rate && (chance->pid < 0 || chance->pid == packet_pid(packet));
}

static Chance chance_argument(Call *call, double most) {
  double rate = argument(call, "rate", TYPE_NUMBER).number;
  if (!(rate >= 0 && rate <= most)) fail(&call->error, ERROR_INVALID_ARGUMENT, "rate must be from 0 to %g", most);
  int pid = optional_int_argument(call, "pid", 0, NULL_PID, -1);
  return (Chance){rate, pid, optional_int_argument(call, "seed", 0, UINT32_MAX, 1)};
}

void damage_read_loss(Call *call, Damage *damage) {
  damage->loss = chance_argument(call, 1);
  damage->burst = optional_int_argument(call, "burst", 1, MAX_BURST, 1);
  damage->still_to_lose = 0;
}

void damage_read_flips(Call *call, Damage *damage) {
  damage->flips = chance_argument(call, MAX_BIT_ERROR_RATE);
  damage->marks_errors = optional_bool_argument(call, "isMarked", true);
}

void damage_read_time_shift(Call *call, Damage *damage) {
  damage->time_shift_s = int_argument(call, "seconds", INT32_MIN, INT32_MAX);
}

static bool is_lost(Damage *damage, const uint8_t *packet) {
  if (!threatens(&damage->loss, packet)) return false;
  // No run starts inside another, so this is the chance that makes `rate` the share of all packets.
  double rate = damage->loss.rate, start = rate / (rate + damage->burst * (1 - rate));
  if (!damage->still_to_lose && draw(&damage->loss) < start) damage->still_to_lose = damage->burst;
  if (!damage->still_to_lose) return false;
  damage->still_to_lose--;
  return true;
}

static void flip_bits(Damage *damage, uint8_t *packet) {
  if (!threatens(&damage->flips, packet)) return;
  int count = damage->flips.rate * EXPOSED_BITS + draw(&damage->flips);
  for (int i = 0; i < count; i++) {
    int bit = draw(&damage->flips) * EXPOSED_BITS;
    packet[1 + bit / 8] ^= 1 << bit % 8;
  }
  if (count && damage->marks_errors) packet[1] |= TRANSPORT_ERROR_INDICATOR;
}

static void shift_time(const Damage *damage, uint8_t *packet) {
  int64_t seconds = damage->time_shift_s ? time_table_read(packet) : NO_TIME;
  if (seconds != NO_TIME && seconds + damage->time_shift_s >= 0)
    time_table_write(packet, seconds + damage->time_shift_s);
}

void damage_apply(Damage *damage, Buffer *packets) {
  if (!damage->loss.rate && !damage->flips.rate && !damage->time_shift_s) return;
  size_t kept = 0;
  for (size_t at = 0; at < packets->size; at += PACKET_SIZE) {
    uint8_t *packet = buffer_bytes(packets) + at;
    if (is_lost(damage, packet)) continue;
    shift_time(damage, packet);
    flip_bits(damage, packet);
    memmove(buffer_bytes(packets) + kept, packet, PACKET_SIZE);
    kept += PACKET_SIZE;
  }
  packets->size = kept;
}
