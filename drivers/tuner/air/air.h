// The fake air: a multiplex on each of some frequencies, which runs on whether or not anybody listens.
#pragma once

#include "tuner/air/carrier.h"
#include "tuner/tuner.h"

typedef struct Aerial {
  Carrier carrier;
  void (*receive)(void *context, const uint8_t *packets, size_t count);
  void (*signal_changed)(void *context, Reception reception);
  void *context;
  struct Aerial *next;
} Aerial;

bool air_carries(const Carrier *carrier);
// Reports the signal at once and at each change, and delivers packets while the signal is good enough.
void aerial_connect(Aerial *aerial);
void aerial_disconnect(Aerial *aerial);

extern const Method AIR_METHODS[];
