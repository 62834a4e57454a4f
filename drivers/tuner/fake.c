#include "tuner/fake.h"

#include "base/clock.h"
#include "base/loop.h"
#include "tuner/air/air.h"

// A demodulator sees that a frequency is empty long before it could have locked to one that is not.
#define EMPTY_FREQUENCY_US (5 * MILLISECOND_US)

typedef struct {
  Tuner *tuner;
  int64_t lock_time_us;
  Timer search;
  Aerial aerial;
} FakeTuner;

static void receive(void *context, const uint8_t *packets, size_t count) {
  tuner_deliver(((FakeTuner *)context)->tuner, packets, count);
}

static void signal_changed(void *context, Reception reception) {
  tuner_report(((FakeTuner *)context)->tuner, reception);
}

static void end_search(void *context) { aerial_connect(&((FakeTuner *)context)->aerial); }

static void tune(Tuner *tuner, const Tuning *tuning, UNUSED Error *error) {
  FakeTuner *fake = tuner->device;
  fake->tuner = tuner;
  fake->aerial =
      (Aerial){.carrier = carrier_heard(tuning), .receive = receive, .signal_changed = signal_changed, .context = fake};
  timer_start(&fake->search, air_carries(&fake->aerial.carrier) ? fake->lock_time_us : EMPTY_FREQUENCY_US);
}

static void release(Tuner *tuner) {
  FakeTuner *fake = tuner->device;
  timer_stop(&fake->search);
  aerial_disconnect(&fake->aerial);
}

static const TunerBackEnd BACK_END = {.tune = tune, .release = release};

void fake_tuner_add(const char *systems, int lock_time_ms, Error *error) {
  FakeTuner *fake = allocate(sizeof *fake);
  fake->lock_time_us = lock_time_ms * MILLISECOND_US;
  fake->search = (Timer){.fire = end_search, .context = fake};
  tuner_add(systems, &BACK_END, fake, error);
}

static void plug(Call *call) {
  Tuner *tuner = tuner_argument(call);
  bool is_present = optional_bool_argument(call, "present", true);
  if (tuner->back_end != &BACK_END) fail(&call->error, ERROR_UNSUPPORTED, "tuner %d is not a fake", tuner->index);
  if (!call->error.code) tuner_set_present(tuner, is_present);
}

const Method FAKE_TUNER_METHODS[] = {{"tuner.plug", plug}, {0}};
