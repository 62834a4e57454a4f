#include "input/evdev.h"

#include "base/clock.h"
#include "base/device.h"
#include "base/language.h"
#include "base/loop.h"
#include "input/input.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { MAX_RECEIVERS = 32, LONG_BITS = 8 * sizeof(long) };
#define SETTLE_US SECOND_US // udev sets a new node's permissions a moment after it appears.

typedef struct {
  unsigned long words[MAX_KEY_CODE / LONG_BITS + 1];
} KeyBits;

typedef struct {
  char path[256]; // Empty while this is free.
  Watch watch;
  Keypad keypad;
  bool has_dropped;
} Receiver;

static Receiver receivers[MAX_RECEIVERS];
static const char *named[MAX_RECEIVERS];
static size_t named_count;
static bool discovers;
static Watch changes;

static bool has_bit(const KeyBits *bits, int code) { return bits->words[code / LONG_BITS] >> code % LONG_BITS & 1; }

// Mice, touch screens and joysticks have only buttons.
static bool has_keys(const KeyBits *bits) {
  for (int code = KEY_ESC; code < BTN_TRIGGER_HAPPY; code++)
    if ((code < BTN_MISC || code >= KEY_OK) && has_bit(bits, code)) return true;
  return false;
}

static void catch_up(Receiver *receiver) {
  KeyBits down = {0};
  ioctl(receiver->watch.fd, EVIOCGKEY(sizeof down), &down);
  for (int code = 1; code <= MAX_KEY_CODE; code++) keypad_set(&receiver->keypad, code, has_bit(&down, code));
  receiver->has_dropped = false;
}

static void drop(Receiver *receiver) {
  keypad_release_all(&receiver->keypad);
  watch_stop(&receiver->watch);
  close(receiver->watch.fd);
  *receiver = (Receiver){0};
}

static void scan_soon(void);

static void read_events(void *context, UNUSED short ready) {
  enum { RELEASED, PRESSED, REPEATED };
  Receiver *receiver = context;
  struct input_event events[64];
  ssize_t size = read(receiver->watch.fd, events, sizeof events);
  if (size < 0 && (errno == EAGAIN || errno == EINTR)) return;
  if (size <= 0) {
    drop(receiver);
    scan_soon(); // Its successor may have the path already.
    return;
  }
  for (size_t i = 0; i < size / sizeof *events; i++) {
    const struct input_event *event = &events[i];
    if (event->type == EV_SYN && event->code == SYN_DROPPED) {
      receiver->has_dropped = true;
    } else if (!receiver->has_dropped) {
      if (event->type == EV_KEY && event->value != REPEATED)
        keypad_set(&receiver->keypad, event->code, event->value == PRESSED);
    } else if (event->type == EV_SYN && event->code == SYN_REPORT) {
      catch_up(receiver);
      return; // The rest is older than the state just read.
    }
  }
}

// Whether the device is one to listen to.
static bool claim(int fd, const char *path, bool is_named, Error *error) {
  KeyBits keys = {0};
  if (ioctl(fd, EVIOCGBIT(EV_KEY, sizeof keys), &keys) < 0) {
    fail(error, ERROR_IO, "%s is not an input device: name one of /dev/input/event*, as evtest lists them", path);
    return false;
  }
  if (!is_named && !has_keys(&keys)) return false;
  // One that another program has grabbed would open, and stay silent.
  if (ioctl(fd, EVIOCGRAB, 1) < 0)
    device_fail(path, errno, error);
  else if (!is_named)
    ioctl(fd, EVIOCGRAB, 0);
  else
    return true;
  return !is_named;
}

static void listen_to(const char *path, bool is_named, Error *error) {
  Receiver *receiver = NULL;
  for (size_t i = 0; i < COUNT(receivers); i++) {
    if (!strcmp(receivers[i].path, path)) return;
    if (!receiver && !*receivers[i].path) receiver = &receivers[i];
  }
  if (!receiver || strlen(path) >= sizeof receiver->path) {
    fail(error, ERROR_LIMIT, "The input device %s is left out: the limits are %d devices and %zu bytes a path", path,
         MAX_RECEIVERS, sizeof receiver->path - 1);
    return;
  }
  int fd = device_open(path, O_RDONLY | O_NONBLOCK, error);
  if (fd < 0) return;
  receiver->watch = (Watch){.fd = fd, .reads = true, .ready = read_events, .context = receiver};
  if (claim(fd, path, is_named, error) && watch_start(&receiver->watch))
    strcpy(receiver->path, path);
  else
    close(fd);
}

static void watch_folder_of(const char *path, uint32_t events) {
  char rooted[PATH_MAX];
  snprintf(rooted, sizeof rooted, "%s%s", device_root(), path);
  inotify_add_watch(changes.fd, dirname(rooted), events | IN_MASK_ADD);
}

static void scan(Error *error) {
  static const char NODES[] = "/dev/input/event*";
  // The folders themselves come and go with their devices.
  watch_folder_of("/dev/input", IN_CREATE);
  watch_folder_of(NODES, IN_CREATE | IN_ATTRIB);
  for (size_t i = 0; i < named_count; i++) {
    watch_folder_of(named[i], IN_CREATE | IN_MOVED_TO);
    listen_to(named[i], true, error);
  }
  if (!discovers) return;
  char pattern[PATH_MAX];
  snprintf(pattern, sizeof pattern, "%s%s", device_root(), NODES);
  glob_t found = {0};
  glob(pattern, 0, NULL, &found);
  for (size_t i = 0; i < found.gl_pathc; i++) listen_to(found.gl_pathv[i] + strlen(device_root()), false, error);
  globfree(&found);
}

static void scan_and_warn(UNUSED void *context) {
  Error error = {0};
  scan(&error);
  device_warn(&error);
}

static void scan_soon(void) {
  static Timer settled = {.fire = scan_and_warn};
  timer_start(&settled, SETTLE_US);
}

static void folders_changed(UNUSED void *context, UNUSED short ready) {
  char events[4096];
  if (read(changes.fd, events, sizeof events) <= 0) return;
  scan(&(Error){0});
  scan_soon();
}

static void start(Error *error) {
  if (!changes.ready) {
    changes = (Watch){.fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC), .reads = true, .ready = folders_changed};
    if (changes.fd < 0 || !watch_start(&changes))
      fail(error, ERROR_LIMIT, "New input devices cannot be noticed: raise fs.inotify.max_user_instances");
  }
  scan(error);
}

void evdev_add(const char *path, Error *error) {
  if (named_count == COUNT(named)) return fail(error, ERROR_LIMIT, "At most %d input devices are read", MAX_RECEIVERS);
  named[named_count++] = path;
  start(error);
}

void evdev_discover(Error *error) {
  discovers = true;
  start(error);
  for (size_t i = 0; i < COUNT(receivers); i++)
    if (*receivers[i].path) return;
  device_fail("/dev/input/event*", ENOENT, error);
}
