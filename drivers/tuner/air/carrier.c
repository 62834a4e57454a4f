#include "tuner/air/carrier.h"

#include <stdlib.h>

enum { SET_COMMITTED_SWITCHES = 0x38, LAST_DISH = 3 };

static int stream_of(const Tuning *tuning) { return tuning->stream_id == NO_STREAM_ID ? 0 : tuning->stream_id; }

Carrier carrier_heard(const Tuning *tuning) {
  const DishControl *dish = &tuning->dish;
  bool is_switched = dish->diseqc_size == 4 && dish->diseqc[2] == SET_COMMITTED_SWITCHES;
  int input = is_switched ? dish->diseqc[3] >> 2 & LAST_DISH : 0;
  return (Carrier){tuning->system, tuning->frequency_hz, stream_of(tuning), dish->voltage, input};
}

Carrier carrier_argument(Call *call) {
  static const char *const POLARISATIONS[] = {"horizontal", "vertical", "left", "right", NULL};
  static const int VOLTAGES[] = {18, 13, 18, 13};
  Tuning tuning = tuning_argument(call);
  Carrier carrier = carrier_heard(&tuning);
  if (has_argument(call, "polarisation"))
    carrier.voltage = VOLTAGES[choice_argument(call, "polarisation", POLARISATIONS)];
  carrier.dish = optional_int_argument(call, "dish", 0, LAST_DISH, 0);
  return carrier;
}

bool carrier_matches(const Carrier *sent, const Carrier *wanted) {
  // A tuner pulls in a carrier that is a little off, as with the offsets of DVB-T or a drifting LNB.
  int64_t pull_in_hz = sent->frequency_hz > 3000000000 ? 4000000 : 500000;
  return sent->system == wanted->system && llabs(sent->frequency_hz - wanted->frequency_hz) <= pull_in_hz &&
         sent->stream_id == wanted->stream_id && sent->dish == wanted->dish &&
         (!sent->voltage || sent->voltage == wanted->voltage);
}
