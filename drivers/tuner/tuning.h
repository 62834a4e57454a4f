// What a frontend is set to, shaped on the properties of the Linux DVB v5 API.
#pragma once

#include "rpc/call.h"

#define MAX_FREQUENCY_HZ INT64_C(100000000000)
enum { NO_STREAM_ID = -1, AUTO_MODULATION = -1, MAX_DISEQC_BYTES = 6 };

typedef enum { DVB_T, DVB_T2, DVB_C, DVB_S, DVB_S2, ATSC, ATSC_CABLE, ISDB_T, ISDB_S } DeliverySystem;
extern const char *const DELIVERY_SYSTEMS[];
extern const char *const MODULATIONS[];

// What goes up the cable to a dish. All zero without one.
typedef struct {
  int64_t oscillator_hz; // The frontend is tuned to the distance between this and the frequency.
  int voltage;
  bool has_tone;
  uint8_t diseqc[MAX_DISEQC_BYTES];
  size_t diseqc_size;
} DishControl;

typedef struct {
  DeliverySystem system;
  int64_t frequency_hz;
  int bandwidth_hz, symbol_rate; // 0 leaves them to the frontend.
  int modulation;                // A position in MODULATIONS.
  int stream_id;
  DishControl dish;
} Tuning;

Tuning tuning_argument(Call *call);
