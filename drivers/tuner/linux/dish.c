#include "tuner/linux/dish.h"

#include <errno.h>
#include <linux/dvb/frontend.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

// The DiSEqC bus wants 15 ms of quiet on either side of a message, and a switch needs time to start.
enum { QUIET_US = 15000, POWER_UP_US = 100000 };
// The kernel's own ENOTSUPP, which some versions let out in place of EOPNOTSUPP.
enum { KERNEL_NOT_SUPPORTED = 524 };

// A frontend behind a separate power supply has no such controls, and tunes all the same.
static bool control(int fd, unsigned long request, unsigned long argument) {
  return ioctl(fd, request, argument) >= 0 || errno == EOPNOTSUPP || errno == KERNEL_NOT_SUPPORTED;
}

static bool send_message(int fd, const DishControl *dish) {
  struct dvb_diseqc_master_cmd message = {.msg_len = dish->diseqc_size};
  memcpy(message.msg, dish->diseqc, dish->diseqc_size);
  if (!control(fd, FE_DISEQC_SEND_MASTER_CMD, (unsigned long)&message)) return false;
  usleep(QUIET_US);
  return true;
}

bool dish_set(int fd, DishControl *now, const DishControl *wanted) {
  if (!now->voltage && !wanted->voltage && !now->has_tone && !wanted->has_tone && !wanted->diseqc_size) return true;
  int voltage = wanted->voltage == 18 ? SEC_VOLTAGE_18 : wanted->voltage == 13 ? SEC_VOLTAGE_13 : SEC_VOLTAGE_OFF;
  // A message is bursts of the same 22 kHz, which the steady tone would drown.
  if (!control(fd, FE_SET_TONE, SEC_TONE_OFF) || !control(fd, FE_SET_VOLTAGE, voltage)) return false;
  if (wanted->voltage) usleep(now->voltage ? QUIET_US : POWER_UP_US);
  *now = *wanted;
  if (wanted->diseqc_size && !send_message(fd, wanted)) return false;
  return !wanted->has_tone || control(fd, FE_SET_TONE, SEC_TONE_ON);
}
