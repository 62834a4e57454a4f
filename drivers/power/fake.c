#include "power/fake.h"

#include "base/clock.h"
#include "base/loop.h"
#include "video/display.h"

#include <stdio.h>

static Woke *report_waking;
static bool sleeps;
static int64_t watchdog_timeout_us;

static void reset_board(UNUSED void *context) {
  fputs("yagi-drivers: the watchdog was not fed\n", stderr);
  loop_quit();
}

static void feed_watchdog(int64_t timeout_us) {
  static Timer watchdog = {.fire = reset_board};
  watchdog_timeout_us = timeout_us;
  if (timeout_us && !sleeps)
    timer_start(&watchdog, timeout_us);
  else
    timer_stop(&watchdog);
}

static void set_asleep(bool is_asleep) {
  sleeps = is_asleep;
  feed_watchdog(watchdog_timeout_us);
}

static void ring(UNUSED void *context) {
  if (!sleeps) return;
  set_asleep(false);
  report_waking(WOKEN_BY_ALARM, 0);
}

static void set_alarm(int64_t delay_us) {
  static Timer alarm = {.fire = ring};
  if (delay_us == NO_TIME)
    timer_stop(&alarm);
  else
    timer_start(&alarm, delay_us);
}

static WakeReason open_device(Woke *woke) {
  report_waking = woke;
  return WOKEN_BY_UNKNOWN;
}

const PowerDevice FAKE_POWER_DEVICE = {open_device, display_set_lit, set_alarm, set_asleep, feed_watchdog};
