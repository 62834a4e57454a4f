#include "tuner/linux/worker.h"

#include "base/clock.h"
#include "base/device.h"
#include "base/loop.h"
#include "demux/linux/filters.h"
#include "tuner/linux/dish.h"
#include "tuner/linux/properties.h"
#include "tuner/linux/statistics.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define SEARCH_POLL_US (10 * MILLISECOND_US)
#define WATCH_POLL_US (250 * MILLISECOND_US)
#define RETRY_US SECOND_US
// A search is given longer once the demodulator has seen something.
#define EMPTY_SEARCH_US (1500 * MILLISECOND_US)
#define LONGEST_SEARCH_US (2800 * MILLISECOND_US)
#define QAM_GUESS_US (LONGEST_SEARCH_US / 2)
// A frontend stays open between the steps of a scan: closing it powers it down, and the LNB with it.
#define LINGER_US SECOND_US
#define NEVER INT64_MAX

typedef struct {
  uint64_t serial, pids_serial;
  bool is_tuned, has_pids;
  Frontend frontend;
  Tuning tuning;
  PidRanking pids;
} Order;

struct Worker {
  pthread_mutex_t lock; // Over the next four.
  pthread_cond_t changed;
  Order order;
  WorkerReport report;
  Error failure;

  // The thread's own.
  int fd;
  char path[NODE_PATH_BYTES];
  DishControl dish;
  KernelFilters filters;
  Reception found;
  bool guesses_qam64, is_second_guess; // The guess that locked is the first for the next tune.
  int64_t tuned_us, due_us;
  Error error;
};

static void shut(Worker *worker) {
  kernel_filters_close(&worker->filters);
  if (worker->fd < 0) return;
  dish_set(worker->fd, &worker->dish, &(DishControl){0});
  worker->dish = (DishControl){0};
  close(worker->fd);
  worker->fd = -1;
}

static void settle(Worker *worker, Reception found, int64_t wait_us) {
  worker->found = found;
  worker->due_us = wait_us == NEVER ? NEVER : now_us() + wait_us;
}

// The kernel cannot finish removing a device until all of it is closed.
static void give_up(Worker *worker, const Order *order) {
  device_fail(order->frontend.path, errno, &worker->error);
  shut(worker);
  settle(worker, (Reception){.state = TUNER_NO_SIGNAL}, RETRY_US);
}

static void tune(Worker *worker, const Order *order) {
  if (strcmp(worker->path, order->frontend.path)) shut(worker);
  strcpy(worker->path, order->frontend.path);
  if (worker->fd < 0) worker->fd = device_open(worker->path, O_RDWR | O_NONBLOCK, &(Error){0});
  const DishControl *dish = is_satellite(order->tuning.system) ? &order->tuning.dish : &(DishControl){0};
  enum fe_modulation cable_qam = order->frontend.finds_qam ? QAM_AUTO : worker->guesses_qam64 ? QAM_64 : QAM_256;
  if (worker->fd < 0 || !dish_set(worker->fd, &worker->dish, dish)) {
    give_up(worker, order);
  } else if (properties_tune(worker->fd, &order->tuning, cable_qam)) {
    worker->tuned_us = now_us();
    settle(worker, worker->found, SEARCH_POLL_US);
  } else if (errno == EINVAL) {
    // A scan asks for more than some frontends reach. The status would still be that of the last frequency.
    settle(worker, (Reception){.state = TUNER_NO_SIGNAL}, NEVER);
  } else {
    give_up(worker, order);
  }
}

// Cable networks mix 64-QAM and 256-QAM, and many demodulators must be told which it is.
static bool must_guess_qam(const Order *order) {
  return is_cable(order->tuning.system) && order->tuning.modulation == AUTO_MODULATION && !order->frontend.finds_qam;
}

static void guess_qam(Worker *worker, const Order *order, fe_status_t status) {
  bool is_searching = worker->found.state == TUNER_SEARCHING;
  bool has_failed = (is_searching && status & FE_TIMEDOUT) || now_us() - worker->tuned_us >= QAM_GUESS_US;
  if (!is_searching || (has_failed && worker->is_second_guess))
    settle(worker, (Reception){.state = TUNER_NO_SIGNAL}, WATCH_POLL_US);
  else
    settle(worker, worker->found, SEARCH_POLL_US);
  if (!has_failed) return;
  worker->guesses_qam64 = !worker->guesses_qam64;
  worker->is_second_guess = true;
  tune(worker, order);
}

static void look(Worker *worker, const Order *order) {
  fe_status_t status = 0;
  // A demodulator that is busy or starting may fail to answer, which is no lock and no reason to start again.
  if (ioctl(worker->fd, FE_READ_STATUS, &status) < 0 && errno == ENODEV) {
    give_up(worker, order);
    return;
  }
  int64_t patience_us = status & FE_TIMEDOUT ? 0 : status ? LONGEST_SEARCH_US : EMPTY_SEARCH_US;
  if (status & FE_HAS_LOCK) {
    worker->tuned_us = now_us(); // So that a moment's fade does not change the guess.
    settle(worker, statistics_read(worker->fd, order->tuning.system), WATCH_POLL_US);
  } else if (must_guess_qam(order)) {
    guess_qam(worker, order, status);
  } else if (worker->found.state == TUNER_SEARCHING && now_us() - worker->tuned_us < patience_us) {
    settle(worker, worker->found, SEARCH_POLL_US);
  } else {
    settle(worker, (Reception){.state = TUNER_NO_SIGNAL}, WATCH_POLL_US);
  }
}

static void begin(Worker *worker, const Order *order) {
  kernel_filters_close(&worker->filters);
  settle(worker, (Reception){.state = order->is_tuned ? TUNER_SEARCHING : TUNER_IDLE}, LINGER_US);
  worker->is_second_guess = false;
  if (order->is_tuned) tune(worker, order);
}

static void carry_on(Worker *worker, const Order *order) {
  if (!order->is_tuned) {
    shut(worker);
    worker->due_us = NEVER;
  } else if (worker->fd < 0) {
    tune(worker, order);
  } else {
    look(worker, order);
  }
}

static void filter(Worker *worker, const Order *order) {
  if (order->has_pids && worker->fd >= 0)
    kernel_filters_set(&worker->filters, order->frontend.demux_path, &order->pids, &worker->error);
}

static void publish(Worker *worker) {
  WorkerReport report = {worker->found, worker->filters.is_selective};
  if (worker->error.code) worker->failure = worker->error;
  if (worker->error.code || report.is_selective != worker->report.is_selective ||
      memcmp(&report.reception, &worker->report.reception, sizeof(Reception)))
    loop_wake();
  worker->report = report;
}

static void *work(void *context) {
  Worker *worker = context;
  Order order = {0};
  pthread_mutex_lock(&worker->lock);
  for (;;) {
    bool is_new = worker->order.serial != order.serial, has_new_pids = worker->order.pids_serial != order.pids_serial;
    if (!is_new && !has_new_pids && now_us() < worker->due_us) {
      if (worker->due_us == NEVER)
        pthread_cond_wait(&worker->changed, &worker->lock);
      else
        wait_until(&worker->changed, &worker->lock, worker->due_us);
      continue;
    }
    order = worker->order;
    pthread_mutex_unlock(&worker->lock);
    (is_new ? begin : has_new_pids ? filter : carry_on)(worker, &order);
    pthread_mutex_lock(&worker->lock);
    if (worker->order.serial == order.serial) publish(worker);
    worker->error.code = OK;
  }
  return NULL;
}

// Not left until the first tune: no thread can start while the codecs load, which on a slow disk takes seconds.
Worker *worker_make(Error *error) {
  Worker *worker = allocate(sizeof *worker);
  pthread_mutex_init(&worker->lock, NULL);
  pthread_cond_init(&worker->changed, NULL);
  worker->fd = -1;
  worker->due_us = NEVER;
  pthread_t thread;
  if (!pthread_create(&thread, NULL, work, worker)) return worker;
  fail(error, ERROR_LIMIT, "there is no thread left for another tuner");
  free(worker);
  return NULL;
}

static void place(Worker *worker, Order order) {
  pthread_mutex_lock(&worker->lock);
  order.serial = worker->order.serial + 1;
  worker->order = order;
  worker->report = (WorkerReport){.reception.state = order.is_tuned ? TUNER_SEARCHING : TUNER_IDLE};
  pthread_cond_signal(&worker->changed);
  pthread_mutex_unlock(&worker->lock);
}

void worker_tune(Worker *worker, const Frontend *frontend, const Tuning *tuning) {
  place(worker, (Order){.is_tuned = true, .frontend = *frontend, .tuning = *tuning});
}

void worker_release(Worker *worker) { place(worker, (Order){0}); }

void worker_filter(Worker *worker, const PidRanking *pids) {
  pthread_mutex_lock(&worker->lock);
  worker->order.pids = *pids;
  worker->order.has_pids = true;
  worker->order.pids_serial++;
  pthread_cond_signal(&worker->changed);
  pthread_mutex_unlock(&worker->lock);
}

WorkerReport worker_report(Worker *worker, Error *error) {
  pthread_mutex_lock(&worker->lock);
  WorkerReport report = worker->report;
  if (worker->failure.code) *error = worker->failure;
  worker->failure.code = OK;
  pthread_mutex_unlock(&worker->lock);
  return report;
}
