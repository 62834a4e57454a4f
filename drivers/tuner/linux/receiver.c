#include "tuner/linux/receiver.h"

#include "demux/demux.h"
#include "demux/linux/dvr.h"
#include "tuner/linux/worker.h"

typedef struct {
  Tuner *tuner;
  Adapter adapter;
  Worker *worker;
  const Frontend *frontend; // NULL unless it is tuned.
  Dvr dvr;
} Receiver;

static Receiver *receivers[MAX_TUNERS];
static int count;

static void receive(void *context, const uint8_t *packets, size_t packet_count) {
  Tuner *tuner = ((Receiver *)context)->tuner;
  if (tuner->reception.state == TUNER_LOCKED) tuner_deliver(tuner, packets, packet_count);
}

static void tune(Tuner *tuner, const Tuning *tuning, Error *error) {
  Receiver *receiver = tuner->device;
  receiver->frontend = adapter_frontend(&receiver->adapter, tuning->system);
  dvr_open(&receiver->dvr, receiver->frontend->dvr_path, error);
  if (!error->code) worker_tune(receiver->worker, receiver->frontend, tuning, error);
}

static void release(Tuner *tuner) {
  Receiver *receiver = tuner->device;
  receiver->frontend = NULL;
  dvr_close(&receiver->dvr);
  worker_release(receiver->worker);
}

static void routes_changed(Tuner *tuner) {
  if (tuner->reception.state != TUNER_LOCKED) return;
  PidSet pids = demux_pids_of(tuner->index);
  worker_filter(((Receiver *)tuner->device)->worker, &pids);
}

// The filters start only with the lock and after a flush, so that no packet of the last multiplex passes for this
// one's.
static void take_reception(Receiver *receiver) {
  Reception reception = worker_reception(receiver->worker);
  bool has_locked = reception.state == TUNER_LOCKED && receiver->tuner->reception.state != TUNER_LOCKED;
  tuner_report(receiver->tuner, reception);
  if (!has_locked) return;
  dvr_open(&receiver->dvr, receiver->frontend->dvr_path, &(Error){0}); // It may have gone with the signal.
  dvr_flush(&receiver->dvr);
  routes_changed(receiver->tuner);
}

static void woken(UNUSED void *context) {
  for (int i = 0; i < count; i++)
    if (receivers[i]->frontend) take_reception(receivers[i]);
}

Tuner *receiver_plug(const Adapter *adapter, Error *error) {
  static const TunerBackEnd BACK_END = {tune, release, routes_changed};
  for (int i = 0; i < count; i++) {
    Tuner *tuner = receivers[i]->tuner;
    if (tuner->reception.state != TUNER_ABSENT || tuner->systems != adapter->systems) continue;
    receivers[i]->adapter = *adapter;
    tuner_set_present(tuner, true);
    return tuner;
  }
  Tuner *tuner = tuner_attach(adapter->systems, &BACK_END, error);
  if (!tuner) return NULL;
  if (!count) loop_on_wake(woken, NULL);
  Receiver *receiver = tuner->device = receivers[count++] = allocate(sizeof *receiver);
  *receiver = (Receiver){tuner, *adapter, worker_make(), .dvr = {.receive = receive, .context = receiver}};
  tuner_announce(tuner);
  return tuner;
}
