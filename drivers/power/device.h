// What a board's power hardware does. Each function names what a Linux back end would use.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum { WOKEN_BY_UNKNOWN, WOKEN_BY_MAINS, WOKEN_BY_REMOTE, WOKEN_BY_ALARM } WakeReason;

// `uncounted_us` is how long CLOCK_MONOTONIC stood still: what CLOCK_BOOTTIME has gained on it.
typedef void Woke(WakeReason reason, int64_t uncounted_us);

typedef struct {
  // Gives the reason for this boot. `woke` ends each sleep, and is never called from inside one of these functions.
  WakeReason (*open)(Woke *woke);
  void (*set_panel)(bool is_on); // The CRTC's ACTIVE property
  // Counted from now on the board's own clock, which may tell any time. NO_TIME clears it.
  void (*set_alarm)(int64_t delay_us); // RTC_RD_TIME, RTC_WKALM_SET
  // Returns before the board sleeps. False calls off a sleep, without `woke`.
  void (*set_asleep)(bool is_asleep); // /sys/power/state
  // The board resets unless this is called again in time. 0 disarms it. Time asleep does not count.
  void (*feed_watchdog)(int64_t timeout_us); // WDIOC_SETTIMEOUT, WDIOC_KEEPALIVE
} PowerDevice;
