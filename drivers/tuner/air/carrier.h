// Where on the fake air a multiplex is, and which settings of a tuner reach it.
#pragma once

#include "tuner/tuning.h"

typedef struct {
  DeliverySystem system;
  int64_t frequency_hz;
  int stream_id;
  int voltage; // Stands for the polarisation. 0 is any.
  int dish;
} Carrier;

Carrier carrier_argument(Call *call);
// What a tuner so set is listening to, through an LNB and a DiSEqC 1.0 switch.
Carrier carrier_heard(const Tuning *tuning);
bool carrier_matches(const Carrier *sent, const Carrier *wanted);
