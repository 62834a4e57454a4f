#include "power/linux.h"

#include "base/clock.h"
#include "base/device.h"
#include "base/language.h"
#include "base/loop.h"
#include "power/fake.h"
#include "power/rtc.h"
#include "power/watchdog.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

static const char STATE[] = "/sys/power/state", WAKEUP_COUNT[] = "/sys/power/wakeup_count";
#define REPLY_US (100 * MILLISECOND_US) // Lets the call that asked for sleep be answered.
#define ALARM_SLACK_US (2 * SECOND_US)  // The clock counts whole seconds, and so may the time asleep.

static Woke *report_waking;
static bool may_suspend, has_watchdog, is_alarm_lost;
static atomic_bool wants_sleep;
static int64_t watchdog_timeout_us, alarm_at_us = NO_TIME; // The alarm is on CLOCK_BOOTTIME.

// Suspending syncs every disk first, which the loop cannot wait for.
static struct {
  bool is_running;
  atomic_bool has_ended;
  int failure; // An errno.
  int64_t slept_before_us;
  pthread_t thread;
} attempt;

static int64_t boot_time_us(void) {
  struct timespec time;
  clock_gettime(CLOCK_BOOTTIME, &time);
  return time.tv_sec * SECOND_US + time.tv_nsec / 1000;
}

static int64_t slept_us(void) { return boot_time_us() - now_us(); }

// Writing the count back makes the kernel give up the suspend if a key or the alarm comes first.
static bool guard_against_wakeups(void) {
  int fd = device_open(WAKEUP_COUNT, O_RDWR, &(Error){0});
  if (fd < 0) return true;
  char count[32];
  ssize_t size = read(fd, count, sizeof count);
  bool is_quiet = size > 0 && pwrite(fd, count, size, 0) == size;
  close(fd);
  return is_quiet;
}

static int suspend(void) {
  if (!guard_against_wakeups() || !wants_sleep) return EBUSY;
  int fd = device_open(STATE, O_WRONLY, &(Error){0});
  if (fd < 0) return errno;
  int failure = write(fd, "mem", 3) < 0 ? errno : 0;
  close(fd);
  return failure;
}

static void *run_attempt(UNUSED void *context) {
  attempt.failure = suspend();
  attempt.has_ended = true;
  loop_wake();
  return NULL;
}

// Not every watchdog stands still while the board sleeps.
static void feed_watchdog(int64_t timeout_us) {
  watchdog_timeout_us = timeout_us;
  if (has_watchdog)
    watchdog_feed(attempt.is_running || (wants_sleep && may_suspend) ? 0 : timeout_us);
  else
    FAKE_POWER_DEVICE.feed_watchdog(timeout_us);
}

static void begin_attempt(UNUSED void *context) {
  if (attempt.is_running || is_alarm_lost) return;
  attempt.slept_before_us = slept_us();
  attempt.is_running = !pthread_create(&attempt.thread, NULL, run_attempt, NULL);
}

static void set_asleep(bool is_asleep) {
  static Timer answered = {.fire = begin_attempt};
  wants_sleep = is_asleep;
  FAKE_POWER_DEVICE.set_asleep(is_asleep);
  feed_watchdog(watchdog_timeout_us);
  if (is_asleep && may_suspend)
    timer_start(&answered, REPLY_US);
  else
    timer_stop(&answered);
}

static void wake(WakeReason reason, int64_t uncounted_us) {
  set_asleep(false);
  report_waking(reason, uncounted_us);
}

static void end_attempt(UNUSED void *context) {
  if (!atomic_exchange(&attempt.has_ended, false)) return;
  pthread_join(attempt.thread, NULL);
  attempt.is_running = false;
  if (attempt.failure && attempt.failure != EBUSY) {
    Error error = {0};
    device_fail(STATE, attempt.failure, &error);
    device_warn(&error);
  }
  if (attempt.failure && !wants_sleep) return;
  int64_t uncounted_us = slept_us() - attempt.slept_before_us;
  int64_t left_us = alarm_at_us == NO_TIME ? INT64_MAX : alarm_at_us - boot_time_us();
  bool has_rung = left_us < ALARM_SLACK_US;
  if (has_rung) alarm_at_us = NO_TIME;
  FAKE_POWER_DEVICE.set_alarm(alarm_at_us == NO_TIME ? NO_TIME : left_us); // Its timer stood still.
  // The kernel does not say what woke it, and the key that did is often lost: anything early is taken for the viewer.
  wake(has_rung          ? WOKEN_BY_ALARM
       : attempt.failure ? WOKEN_BY_UNKNOWN
                         : WOKEN_BY_REMOTE,
       uncounted_us > 0 ? uncounted_us : 0);
}

static void set_alarm(int64_t delay_us) {
  FAKE_POWER_DEVICE.set_alarm(delay_us);
  if (!may_suspend) return;
  Error error = {0};
  alarm_at_us = delay_us == NO_TIME ? NO_TIME : boot_time_us() + delay_us;
  is_alarm_lost = !rtc_set_alarm(delay_us, &error) && delay_us != NO_TIME;
  device_warn(&error);
}

// The fake's alarm ends a sleep that never became a suspend.
static void fake_woke(WakeReason reason, int64_t uncounted_us) {
  if (attempt.is_running) return;
  alarm_at_us = NO_TIME;
  wake(reason, uncounted_us);
}

static WakeReason open_device(Woke *woke) {
  report_waking = woke;
  if (may_suspend) loop_on_wake(end_attempt, NULL);
  return FAKE_POWER_DEVICE.open(fake_woke);
}

static void set_panel(bool is_on) { FAKE_POWER_DEVICE.set_panel(is_on); }

static bool offers_suspend(Error *error) {
  char states[64] = "";
  int fd = device_open(STATE, O_RDWR, error);
  if (fd < 0) return false;
  bool is_offered = read(fd, states, sizeof states - 1) > 0 && strstr(states, "mem");
  close(fd);
  if (!is_offered) device_fail(STATE, ENODEV, error);
  return is_offered;
}

void linux_power_use_suspend(Error *error) { may_suspend = offers_suspend(error) && rtc_has_alarm(error); }

void linux_power_use_watchdog(const char *path, Error *error) { has_watchdog = watchdog_choose(path, error); }

const PowerDevice LINUX_POWER_DEVICE = {open_device, set_panel, set_alarm, set_asleep, feed_watchdog};
