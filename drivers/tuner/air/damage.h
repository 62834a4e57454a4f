// What can befall a multiplex on its way to the aerial: lost packets, flipped bits, and a wrong time.
#pragma once

#include "rpc/call.h"

typedef struct {
  double rate;
  int pid;        // Or all of them, when negative.
  uint64_t state; // Of its own generator, so that one kind of damage does not change another.
} Chance;

typedef struct {
  Chance loss, flips;
  int burst, still_to_lose;
  bool marks_errors;
  int64_t time_shift_s;
} Damage;

void damage_read_loss(Call *call, Damage *damage);
void damage_read_flips(Call *call, Damage *damage);
void damage_read_time_shift(Call *call, Damage *damage);
// Changes whole packets in place, and closes up those that are lost.
void damage_apply(Damage *damage, Buffer *packets);
