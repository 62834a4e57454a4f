#include "power/power.h"

#include "base/clock.h"
#include "rpc/connection.h"

#define MAX_ALARM_MS (INT64_C(28) * 24 * 3600 * 1000) // Many clocks match only the day of the month.
enum { MAX_WATCHDOG_MS = 600 * 1000 };

typedef enum { MODE_ON, MODE_STANDBY, MODE_ASLEEP, MODE_BOOTED } Mode;
static const char *const MODES[] = {"on", "standby", "asleep", NULL};
static const char *const REASONS[] = {"unknown", "mains", "remote", "alarm"};

static const PowerDevice *device;
static Mode mode = MODE_BOOTED;
static WakeReason reason;

static void pack_reason(Buffer *out) {
  pack_string(out, "reason");
  pack_string(out, REASONS[reason]);
}

static void woke(WakeReason new_reason, int64_t uncounted_us) {
  mode = MODE_STANDBY;
  reason = new_reason;
  Buffer fields = {0};
  pack_map(&fields, 2);
  pack_reason(&fields);
  pack_int_field(&fields, "uncountedMs", uncounted_us / MILLISECOND_US);
  rpc_notify(TOPIC_EVENTS, "power.woke", &fields);
}

void power_init(const PowerDevice *board) {
  device = board;
  reason = device->open(woke);
}

static void status(Call *call) {
  pack_map(&call->result, 2);
  pack_string(&call->result, "mode");
  pack_string(&call->result, mode == MODE_BOOTED ? "booted" : MODES[mode]);
  pack_reason(&call->result);
}

static void enter(Call *call) {
  Mode wanted = choice_argument(call, "mode", MODES);
  if (call->error.code) return;
  mode = wanted;
  device->set_panel(mode == MODE_ON);
  device->set_asleep(mode == MODE_ASLEEP);
}

static void set_alarm(Call *call) {
  int64_t delay_ms = int_argument(call, "afterMs", 0, MAX_ALARM_MS);
  if (!call->error.code) device->set_alarm(delay_ms ? delay_ms * MILLISECOND_US : NO_TIME);
}

static void feed_watchdog(Call *call) {
  int64_t timeout_ms = int_argument(call, "timeoutMs", 0, MAX_WATCHDOG_MS);
  if (!call->error.code) device->feed_watchdog(timeout_ms * MILLISECOND_US);
}

const Method POWER_METHODS[] = {{"power.status", status},
                                {"power.enter", enter},
                                {"power.setAlarm", set_alarm},
                                {"power.feedWatchdog", feed_watchdog},
                                {0}};
