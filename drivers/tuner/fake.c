#include "tuner/fake.h"

#include "base/clock.h"
#include "base/loop.h"
#include "tuner/air/air.h"

// A demodulator sees that a frequency is empty long before it could have locked to one that is not.
#define EMPTY_FREQUENCY_US (5 * MILLISECOND_US)

enum { MAX_LOCK_MS = 60000 };

typedef struct {
  Tuner *tuner;
  int64_t lock_time_us, slow_lock_us;
  bool cannot_lock;
  bool is_searching; // Tuned, and its aerial is not yet connected.
  Timer search;
  Aerial aerial;
} FakeTuner;

static void receive(void *context, const uint8_t *packets, size_t count) {
  tuner_deliver(((FakeTuner *)context)->tuner, packets, count);
}

static void signal_changed(void *context, Reception reception) {
  tuner_report(((FakeTuner *)context)->tuner, reception);
}

static void end_search(void *context) {
  FakeTuner *fake = context;
  fake->is_searching = fake->cannot_lock;
  if (fake->cannot_lock)
    tuner_report(fake->tuner, (Reception){.state = TUNER_NO_SIGNAL});
  else
    aerial_connect(&fake->aerial);
}

static void search(FakeTuner *fake) {
  int64_t lock_us = fake->slow_lock_us ? fake->slow_lock_us : fake->lock_time_us;
  fake->is_searching = true;
  timer_start(&fake->search, air_carries(&fake->aerial.carrier) ? lock_us : EMPTY_FREQUENCY_US);
}

static void tune(Tuner *tuner, const Tuning *tuning, UNUSED Error *error) {
  FakeTuner *fake = tuner->device;
  fake->tuner = tuner;
  fake->aerial =
      (Aerial){.carrier = carrier_heard(tuning), .receive = receive, .signal_changed = signal_changed, .context = fake};
  search(fake);
}

static void release(Tuner *tuner) {
  FakeTuner *fake = tuner->device;
  fake->is_searching = false;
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

static void plug_one(Call *call, Tuner *tuner) {
  bool is_present = optional_bool_argument(call, "present", true);
  if (!call->error.code) tuner_set_present(tuner, is_present);
}

static void set_fault_of_one(Call *call, Tuner *tuner) {
  FakeTuner *fake = tuner->device;
  int64_t slow_ms = optional_int_argument(call, "lockMs", 0, MAX_LOCK_MS, fake->slow_lock_us / MILLISECOND_US);
  bool locks = optional_bool_argument(call, "locks", !fake->cannot_lock);
  if (call->error.code) return;
  bool is_mended = (fake->slow_lock_us && !slow_ms) || (fake->cannot_lock && locks);
  fake->slow_lock_us = slow_ms * MILLISECOND_US;
  fake->cannot_lock = !locks;
  if (is_mended && fake->is_searching) search(fake);
}

// The tuner that the call names, or else all of them.
static void change_each(Call *call, void (*change)(Call *call, Tuner *tuner)) {
  int first = has_argument(call, "tuner") ? tuner_argument(call)->index : 0;
  int end = has_argument(call, "tuner") ? first + 1 : tuner_count();
  for (int i = first; i < end && !call->error.code; i++)
    if (tuner_at(i)->back_end != &BACK_END) fail(&call->error, ERROR_UNSUPPORTED, "tuner %d is not a fake", i);
  for (int i = first; i < end && !call->error.code; i++) change(call, tuner_at(i));
}

static void plug(Call *call) { change_each(call, plug_one); }
static void set_fault(Call *call) { change_each(call, set_fault_of_one); }

const Method FAKE_TUNER_METHODS[] = {{"tuner.plug", plug}, {"tuner.setFault", set_fault}, {0}};
