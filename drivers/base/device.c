#include "base/device.h"

#include "base/language.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  const char *prefix, *what, *if_missing, *if_forbidden;
} Kind;

#define JOIN(group) "add this user to the group " group " (sudo usermod -aG " group " $USER) and log in again"
#define ASK_UDEV "give this user write access to it with a udev rule"

static const Kind KINDS[] = {
    {"/dev/dvb", "DVB device", "plug the tuner in, and look in dmesg for firmware that it lacks", JOIN("video")},
    {"/dev/dri", "display", "load the graphics driver, and boot without nomodeset", JOIN("video")},
    {"/dev/snd", "sound device", "choose one that aplay -L lists", JOIN("audio")},
    {"/dev/input", "input device", "plug the receiver or keyboard in, and load the module evdev", JOIN("input")},
    {"/dev/rtc", "wake-up clock", "load the driver of the board's real-time clock", ASK_UDEV},
    {"/dev/watchdog", "watchdog", "load the board's watchdog driver, or the module softdog", ASK_UDEV},
    {"/sys/power", "suspend control", "use a kernel built with CONFIG_SUSPEND", "give this user write access to it"},
    {"", "device", "check its path in the board profile", ASK_UDEV},
};

const char *device_root(void) {
  const char *root = getenv("YAGI_DEVICE_ROOT");
  return root ? root : "";
}

void device_fail(const char *path, int number, Error *error) {
  const Kind *kind = KINDS;
  while (strncmp(path, kind->prefix, strlen(kind->prefix))) kind++;
  if (number == ENOENT || number == ENODEV || number == ENXIO)
    fail(error, ERROR_NOT_FOUND, "The %s %s is missing: %s", kind->what, path, kind->if_missing);
  else if (number == EBUSY)
    fail(error, ERROR_BUSY, "The %s %s is busy: stop the program that holds it (sudo fuser -v %s)", kind->what, path,
         path);
  else if (number == EACCES || number == EPERM)
    fail(error, ERROR_IO, "The %s %s is forbidden: %s", kind->what, path, kind->if_forbidden);
  else
    fail(error, ERROR_IO, "The %s %s failed (%s): check its path, and look in dmesg", kind->what, path,
         strerror(number));
  errno = number;
}

int device_open(const char *path, int flags, Error *error) {
  char rooted[PATH_MAX];
  bool fits = snprintf(rooted, sizeof rooted, "%s%s", device_root(), path) < (int)sizeof rooted;
  int fd = fits ? open(rooted, flags | O_CLOEXEC) : -1;
  if (fd < 0) device_fail(path, fits ? errno : ENAMETOOLONG, error);
  return fd;
}

bool device_is_writable(const char *path, Error *error) {
  char rooted[PATH_MAX];
  snprintf(rooted, sizeof rooted, "%s%s", device_root(), path);
  if (!access(rooted, W_OK)) return true;
  device_fail(path, errno, error);
  return false;
}

void device_warn(Error *error) {
  static unsigned told[32]; // Hashes of the latest warnings.
  static size_t told_count;
  if (!error->code) return;
  error->code = OK;
  unsigned hash = 1;
  for (const char *letter = error->message; *letter; letter++) hash = hash * 31 + *letter;
  for (size_t i = 0; i < COUNT(told); i++)
    if (told[i] == hash) return;
  told[told_count++ % COUNT(told)] = hash;
  fprintf(stderr, "yagi-drivers: warning: %s\n", error->message);
}
