#include "tuner/tuning.h"

const char *const DELIVERY_SYSTEMS[] = {"dvb-t", "dvb-t2", "dvb-c",  "dvb-s",  "dvb-s2",
                                        "atsc",  "atsc-c", "isdb-t", "isdb-s", NULL};
const char *const MODULATIONS[] = {"qpsk",  "8psk",   "16apsk", "32apsk", "dqpsk", "qam16", "qam32",
                                   "qam64", "qam128", "qam256", "8vsb",   "16vsb", NULL};

static DishControl dish_argument(Call *call) {
  DishControl dish = {.oscillator_hz = optional_int_argument(call, "oscillatorHz", 1, MAX_FREQUENCY_HZ, 0)};
  dish.has_tone = optional_bool_argument(call, "tone", false);
  dish.voltage = optional_int_argument(call, "voltage", 13, 18, 0);
  if (dish.voltage > 13 && dish.voltage < 18) fail(&call->error, ERROR_INVALID_ARGUMENT, "voltage must be 13 or 18");
  if (!has_argument(call, "diseqc")) return dish;
  Value message = argument(call, "diseqc", TYPE_ARRAY);
  if (message.size < 3 || message.size > MAX_DISEQC_BYTES)
    fail(&call->error, ERROR_INVALID_ARGUMENT, "diseqc must be 3 to %d bytes", MAX_DISEQC_BYTES);
  while (!call->error.code && dish.diseqc_size < message.size)
    dish.diseqc[dish.diseqc_size++] = checked_int(call, "each of diseqc", msgpack_next(&message.body), 0, UINT8_MAX);
  return dish;
}

Tuning tuning_argument(Call *call) {
  Tuning tuning = {.system = choice_argument(call, "deliverySystem", DELIVERY_SYSTEMS)};
  tuning.frequency_hz = int_argument(call, "frequencyHz", 1, MAX_FREQUENCY_HZ);
  tuning.bandwidth_hz = optional_int_argument(call, "bandwidthHz", 1, 100000000, 0);
  tuning.symbol_rate = optional_int_argument(call, "symbolRate", 1, 1000000000, 0);
  tuning.modulation =
      has_argument(call, "modulation") ? choice_argument(call, "modulation", MODULATIONS) : AUTO_MODULATION;
  tuning.stream_id = optional_int_argument(call, "streamId", 0, UINT16_MAX, NO_STREAM_ID);
  tuning.dish = dish_argument(call);
  return tuning;
}
