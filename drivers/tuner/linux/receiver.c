#include "tuner/linux/receiver.h"

#include "base/device.h"
#include "demux/demux.h"
#include "demux/linux/contents.h"
#include "demux/linux/dvr.h"
#include "tuner/linux/worker.h"

typedef struct {
  Tuner *tuner;
  Adapter adapter;
  Worker *worker;
  const Frontend *frontend; // NULL unless it is tuned.
  Dvr dvr;
  bool is_selective;
  Contents contents;
} Receiver;

static Receiver *receivers[MAX_TUNERS];
static int count;

static void set_filters(Tuner *tuner) {
  Receiver *receiver = tuner->device;
  if (tuner->reception.state != TUNER_LOCKED) return;
  PidSet wanted = demux_pids_of(tuner->index);
  PidRanking ranking = contents_rank(&receiver->contents, &wanted);
  worker_filter(receiver->worker, &ranking);
}

static void receive(void *context, const uint8_t *packets, size_t packet_count) {
  Receiver *receiver = context;
  if (receiver->tuner->reception.state != TUNER_LOCKED) return;
  if (receiver->is_selective && contents_take(&receiver->contents, packets, packet_count)) set_filters(receiver->tuner);
  tuner_deliver(receiver->tuner, packets, packet_count);
}

static void tune(Tuner *tuner, const Tuning *tuning, Error *error) {
  Receiver *receiver = tuner->device;
  receiver->frontend = adapter_frontend(&receiver->adapter, tuning->system);
  dvr_open(&receiver->dvr, receiver->frontend->dvr_path, error);
  if (!error->code) worker_tune(receiver->worker, receiver->frontend, tuning);
}

static void release(Tuner *tuner) {
  Receiver *receiver = tuner->device;
  receiver->frontend = NULL;
  dvr_close(&receiver->dvr);
  contents_forget(&receiver->contents);
  worker_release(receiver->worker);
}

// The filters start only with the lock and after a flush, so that no packet of the last multiplex passes for this
// one's.
static void take_report(Receiver *receiver) {
  Error error = {0};
  WorkerReport report = worker_report(receiver->worker, &error);
  device_warn(&error); // The tune has long been answered.
  receiver->is_selective = report.is_selective;
  bool has_locked = report.reception.state == TUNER_LOCKED && receiver->tuner->reception.state != TUNER_LOCKED;
  tuner_report(receiver->tuner, report.reception);
  if (!has_locked) return;
  dvr_open(&receiver->dvr, receiver->frontend->dvr_path, &error); // It may have gone with the signal.
  device_warn(&error);
  dvr_flush(&receiver->dvr);
  set_filters(receiver->tuner);
}

static void woken(UNUSED void *context) {
  for (int i = 0; i < count; i++)
    if (receivers[i]->frontend) take_report(receivers[i]);
}

Tuner *receiver_plug(const Adapter *adapter, Error *error) {
  static const TunerBackEnd BACK_END = {tune, release, set_filters};
  for (int i = 0; i < count; i++) {
    Tuner *tuner = receivers[i]->tuner;
    if (tuner->reception.state != TUNER_ABSENT || tuner->systems != adapter->systems) continue;
    receivers[i]->adapter = *adapter;
    tuner_set_present(tuner, true);
    return tuner;
  }
  Worker *worker = worker_make(error);
  Tuner *tuner = worker ? tuner_attach(adapter->systems, &BACK_END, error) : NULL;
  if (!tuner) return NULL;
  if (!count) loop_on_wake(woken, NULL);
  Receiver *receiver = tuner->device = receivers[count++] = allocate(sizeof *receiver);
  *receiver = (Receiver){tuner, *adapter, worker, .dvr = {.receive = receive, .context = receiver}};
  tuner_announce(tuner);
  return tuner;
}
