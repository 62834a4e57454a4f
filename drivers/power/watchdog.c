#include "power/watchdog.h"

#include "base/clock.h"
#include "base/device.h"
#include "base/language.h"
#include "base/loop.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/watchdog.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char *path;
static int fd = -1;
static int64_t asked_us, granted_us, deadline_us;

static void ping(void *context);
static Timer next_ping = {.fire = ping};

// Hardware that cannot count as far as it was asked to is fed from here until the rest is within its reach.
static void ping(UNUSED void *context) {
  ioctl(fd, WDIOC_KEEPALIVE, 0);
  int64_t beyond_us = deadline_us - now_us() - granted_us;
  if (beyond_us > 0) timer_start(&next_ping, beyond_us < granted_us / 2 ? beyond_us : granted_us / 2);
}

static void set_timeout(int64_t timeout_us) {
  int seconds = (timeout_us + SECOND_US - 1) / SECOND_US;
  if (ioctl(fd, WDIOC_SETTIMEOUT, &seconds) < 0 && ioctl(fd, WDIOC_GETTIMEOUT, &seconds) < 0) seconds = 1;
  asked_us = timeout_us;
  granted_us = (seconds > 0 ? seconds : 1) * SECOND_US;
}

static void stop(Error *error) {
  if (fd < 0) return;
  if (write(fd, "V", 1) < 0) device_fail(path, errno, error); // The "magic close"
  close(fd);
  fd = -1;
  asked_us = 0;
}

bool watchdog_choose(const char *chosen, Error *error) {
  path = chosen;
  return device_is_writable(path, error);
}

void watchdog_feed(int64_t timeout_us) {
  Error error = {0};
  timer_stop(&next_ping);
  if (!timeout_us)
    stop(&error);
  else if (fd < 0)
    fd = device_open(path, O_WRONLY, &error);
  device_warn(&error);
  if (fd < 0) return;
  if (timeout_us != asked_us) set_timeout(timeout_us);
  deadline_us = now_us() + timeout_us;
  ping(NULL);
}
