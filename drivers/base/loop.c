#include "base/loop.h"

#include "base/buffer.h"
#include "base/clock.h"

#include <assert.h>
#include <poll.h>
#include <sys/eventfd.h>

enum { MAX_WATCHES = 512 };

static Watch *watches[MAX_WATCHES];
static struct pollfd polled[MAX_WATCHES];
static int watch_count;
static Timer *timers; // Earliest first.
static bool running;

static Watch wake;
static Timer wakers[8];
static size_t waker_count;

bool watch_start(Watch *watch) {
  int slot = 0;
  while (slot < watch_count && watches[slot]) slot++;
  if (slot == MAX_WATCHES) return false;
  if (slot == watch_count) watch_count++;
  watches[slot] = watch;
  polled[slot].revents = 0; // Events found for the slot's last owner are not for this one.
  return true;
}

void watch_stop(Watch *watch) {
  for (int slot = 0; slot < watch_count; slot++)
    if (watches[slot] == watch) watches[slot] = NULL;
}

void timer_stop(Timer *timer) {
  for (Timer **link = &timers; *link; link = &(*link)->next)
    if (*link == timer) {
      *link = timer->next;
      return;
    }
}

void timer_start(Timer *timer, int64_t delay_us) {
  timer_stop(timer);
  timer->due_us = now_us() + delay_us;
  Timer **link = &timers;
  while (*link && (*link)->due_us <= timer->due_us) link = &(*link)->next;
  timer->next = *link;
  *link = timer;
}

static void woken(UNUSED void *context, UNUSED short events) {
  eventfd_t count;
  eventfd_read(wake.fd, &count);
  for (size_t i = 0; i < waker_count; i++) wakers[i].fire(wakers[i].context);
}

void loop_on_wake(Callback *callback, void *context) {
  assert(waker_count < COUNT(wakers));
  wakers[waker_count++] = (Timer){.fire = callback, .context = context};
}

void loop_wake(void) { eventfd_write(wake.fd, 1); }

void loop_init(void) {
  wake = (Watch){.fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), .reads = true, .ready = woken};
  watch_start(&wake);
}

static void wait_for_events(void) {
  for (int slot = 0; slot < watch_count; slot++) {
    const Watch *watch = watches[slot];
    polled[slot] = (struct pollfd){.fd = -1};
    if (watch)
      polled[slot] = (struct pollfd){watch->fd, (watch->reads ? POLLIN : 0) | (watch->writes ? POLLOUT : 0), 0};
  }
  int64_t wait_us = timers ? timers->due_us - now_us() : 60 * SECOND_US;
  if (wait_us < 0) wait_us = 0;
  ppoll(polled, watch_count, &(struct timespec){wait_us / SECOND_US, wait_us % SECOND_US * 1000}, NULL);
}

void loop_run(void) {
  for (running = true; running;) {
    wait_for_events();
    for (int slot = 0; slot < watch_count; slot++)
      if (watches[slot] && polled[slot].revents) watches[slot]->ready(watches[slot]->context, polled[slot].revents);
    for (int64_t now = now_us(); timers && timers->due_us < now;) {
      Timer *timer = timers;
      timers = timer->next;
      timer->fire(timer->context);
    }
  }
}

void loop_quit(void) { running = false; }
