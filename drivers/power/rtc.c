#include "power/rtc.h"

#include "base/clock.h"
#include "base/device.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/rtc.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

// Only one program can have it open, so it is closed after each use. The alarm outlives that.
static const char PATH[] = "/dev/rtc0";
// The kernel refuses an alarm for a second that has begun by the time it is set.
enum { SHORTEST_SECONDS = 2 };

static struct rtc_time later(struct rtc_time now, int64_t seconds) {
  struct tm date = {.tm_year = now.tm_year,
                    .tm_mon = now.tm_mon,
                    .tm_mday = now.tm_mday,
                    .tm_hour = now.tm_hour,
                    .tm_min = now.tm_min,
                    .tm_sec = now.tm_sec};
  time_t then = timegm(&date) + seconds;
  gmtime_r(&then, &date);
  return (struct rtc_time){.tm_year = date.tm_year,
                           .tm_mon = date.tm_mon,
                           .tm_mday = date.tm_mday,
                           .tm_hour = date.tm_hour,
                           .tm_min = date.tm_min,
                           .tm_sec = date.tm_sec};
}

static bool finish(int fd, bool is_done, Error *error) {
  if (!is_done)
    fail(error, ERROR_UNSUPPORTED, "The wake-up clock %s takes no alarm (%s): turn devices.suspend off in the profile",
         PATH, strerror(errno));
  close(fd);
  return is_done;
}

bool rtc_has_alarm(Error *error) {
  int fd = device_open(PATH, O_RDONLY, error);
  return fd >= 0 && finish(fd, !ioctl(fd, RTC_WKALM_RD, &(struct rtc_wkalrm){0}), error);
}

bool rtc_set_alarm(int64_t delay_us, Error *error) {
  int fd = device_open(PATH, O_RDONLY, error);
  if (fd < 0) return false;
  if (delay_us == NO_TIME) return finish(fd, !ioctl(fd, RTC_AIE_OFF, 0), error);
  struct rtc_time now;
  if (ioctl(fd, RTC_RD_TIME, &now) < 0) return finish(fd, false, error);
  int64_t seconds = (delay_us + SECOND_US - 1) / SECOND_US;
  struct rtc_wkalrm alarm = {.enabled = 1, .time = later(now, seconds < SHORTEST_SECONDS ? SHORTEST_SECONDS : seconds)};
  return finish(fd, !ioctl(fd, RTC_WKALM_SET, &alarm), error);
}
