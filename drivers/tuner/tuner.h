// Tuners, shaped on the frontend of the Linux DVB v5 API. A back end implements TunerBackEnd.
#pragma once

#include "tuner/tuning.h"

enum { MAX_TUNERS = 16 };

typedef enum { TUNER_IDLE, TUNER_SEARCHING, TUNER_LOCKED, TUNER_NO_SIGNAL, TUNER_ABSENT } TunerState;

typedef struct {
  TunerState state;
  int strength, quality; // 0 to 100.
} Reception;

typedef struct Tuner Tuner;

typedef struct {
  // Starts the search and returns. The outcome follows through tuner_report.
  void (*tune)(Tuner *tuner, const Tuning *tuning, Error *error);
  void (*release)(Tuner *tuner);
  // For hardware that filters: demux_pids_of has changed. May be NULL.
  void (*routes_changed)(Tuner *tuner);
} TunerBackEnd;

struct Tuner {
  int index;
  unsigned systems; // A bit for each DeliverySystem.
  const TunerBackEnd *back_end;
  void *device;
  uint32_t tag;
  Reception reception;
  int64_t tuned_at_us, lock_time_us;
};

// `systems` is a list of delivery systems' names with commas between them.
void tuner_add(const char *systems, const TunerBackEnd *back_end, void *device, Error *error);
int tuner_count(void);
void tuner_describe_all(Buffer *out);
void tuner_routes_changed(int index);

// For back ends.
// As tuner_add, with a bit for each DeliverySystem. The caller sets `device`. NULL on failure.
Tuner *tuner_attach(unsigned systems, const TunerBackEnd *back_end, Error *error);
// Tells the hosts that have already said hello of a new tuner.
void tuner_announce(const Tuner *tuner);
Tuner *tuner_at(int index);
Tuner *tuner_argument(Call *call);
// A tuner that is unplugged keeps its number, and comes back idle.
void tuner_set_present(Tuner *tuner, bool is_present);
void tuner_report(Tuner *tuner, Reception reception);
void tuner_deliver(Tuner *tuner, const uint8_t *packets, size_t count);

extern const Method TUNER_METHODS[];
