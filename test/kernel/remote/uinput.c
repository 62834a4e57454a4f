// A remote control made through uinput. It reads lines of "CODE VALUE", and is unplugged when they end.
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <unistd.h>

int main(void) {
  int fd = open("/dev/uinput", O_WRONLY);
  ioctl(fd, UI_SET_EVBIT, EV_KEY);
  for (int code = KEY_ESC; code <= KEY_LAST; code++) ioctl(fd, UI_SET_KEYBIT, code);
  struct uinput_setup setup = {.id.bustype = BUS_VIRTUAL, .name = "Test remote"};
  if (ioctl(fd, UI_DEV_SETUP, &setup) || ioctl(fd, UI_DEV_CREATE)) return perror("uinput"), 1;
  for (int code, value; scanf("%d %d", &code, &value) == 2;) {
    struct input_event events[] = {{.type = EV_KEY, .code = code, .value = value}, {.type = EV_SYN}};
    if (write(fd, events, sizeof events) < 0) return perror("uinput"), 1;
  }
}
