// Preloaded into the daemon, it answers the DVB ioctls for a made-up /dev and writes them to $YAGI_DEVICE_ROOT/log.
// A node's settings are files beside it, such as frontend0.status. Names come from the kernel's own headers.
#include <errno.h>
#include <limits.h>
#include <linux/dvb/ca.h>
#include <linux/dvb/dmx.h>
#include <linux/dvb/frontend.h>
#include <linux/ioctl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define NAME(constant) [constant] = #constant
static const char *const SYSTEMS[32] = {NAME(SYS_DVBT),  NAME(SYS_DVBT2),        NAME(SYS_DVBS),
                                        NAME(SYS_DVBS2), NAME(SYS_DVBC_ANNEX_A), NAME(SYS_DVBC_ANNEX_B),
                                        NAME(SYS_ATSC),  NAME(SYS_ISDBT),        NAME(SYS_DTMB)};
static const char *const MODULATIONS[32] = {NAME(QPSK),    NAME(PSK_8),    NAME(QAM_64),
                                            NAME(QAM_256), NAME(QAM_AUTO), NAME(VSB_8)};
static const char *const PROPERTIES[DTV_MAX_COMMAND + 1] = {
    NAME(DTV_DELIVERY_SYSTEM), NAME(DTV_CLEAR),       NAME(DTV_FREQUENCY), NAME(DTV_MODULATION),         NAME(DTV_TUNE),
    NAME(DTV_BANDWIDTH_HZ),    NAME(DTV_SYMBOL_RATE), NAME(DTV_STREAM_ID), NAME(DTV_ISDBT_LAYER_ENABLED)};

static _Thread_local char node[PATH_MAX];
static bool is_filter[1024];
static int filter_count;

static bool is_node(int fd, const char *kind) {
  char link[32];
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  ssize_t size = readlink(link, node, sizeof node - 1);
  node[size < 0 ? 0 : size] = 0;
  return strstr(node, "/dev/dvb/") && strstr(strrchr(node, '/'), kind);
}

static FILE *open_beside(const char *path, const char *name, const char *mode) {
  char whole[PATH_MAX + 32];
  snprintf(whole, sizeof whole, "%s%s", path, name);
  return fopen(whole, mode);
}

static const char *text(const char *name) {
  static _Thread_local char value[256];
  FILE *file = open_beside(node, name, "r");
  if (!file || !fgets(value, sizeof value, file)) *value = 0;
  if (file) fclose(file);
  return value;
}

static int note(const char *format, ...) {
  FILE *log = open_beside(getenv("YAGI_DEVICE_ROOT"), "/log", "a");
  va_list values;
  va_start(values, format);
  fprintf(log, "%s ", strrchr(node, '/') + 1);
  vfprintf(log, format, values);
  fputc('\n', log);
  va_end(values);
  return fclose(log);
}

static int refuse(int number) {
  errno = number;
  return -1;
}

static int set_properties(const struct dtv_properties *list) {
  char line[1024] = "", *end = line;
  for (const struct dtv_property *each = list->props; each < list->props + list->num; each++) {
    const char *const *names = each->cmd == DTV_DELIVERY_SYSTEM ? SYSTEMS
                               : each->cmd == DTV_MODULATION    ? MODULATIONS
                                                                : 0;
    if (!PROPERTIES[each->cmd]) continue;
    end += sprintf(end, " %s=", PROPERTIES[each->cmd] + strlen("DTV_"));
    end += names ? sprintf(end, "%s", names[each->u.data]) : sprintf(end, "%d", (int)each->u.data);
  }
  note("%s", line + 1);
  return atoi(text(".refusal")) ? refuse(atoi(text(".refusal"))) : 0;
}

static void get_property(struct dtv_property *property) {
  if (property->cmd == DTV_ENUM_DELSYS) {
    for (int i = 0; i < 32; i++)
      for (char *rest = strdupa(text("")), *name; SYSTEMS[i] && (name = strsep(&rest, " "));)
        if (!strcmp(name, SYSTEMS[i])) property->u.buffer.data[property->u.buffer.len++] = i;
    return;
  }
  const char *figure = text(property->cmd == DTV_STAT_CNR ? ".cnr" : ".strength");
  property->u.st.len = 1;
  property->u.st.stat[0].scale = !*figure               ? FE_SCALE_NOT_AVAILABLE
                                 : strstr(figure, "dB") ? FE_SCALE_DECIBEL
                                                        : FE_SCALE_RELATIVE;
  property->u.st.stat[0].svalue = atof(figure) * (strstr(figure, "dB") ? 1000 : 1);
}

static int set_filter(int fd, const struct dmx_pes_filter_params *filter) {
  int most = atoi(text(".filters"));
  if (filter->output != DMX_OUT_TS_TAP || !(filter->flags & DMX_IMMEDIATE_START)) return refuse(EINVAL);
  if (most && (filter->pid == 0x2000 || filter_count == most)) return refuse(EBUSY);
  is_filter[fd] = true;
  filter_count++;
  return note("filter %d %d", fd, filter->pid);
}

int ioctl(int fd, unsigned long request, void *argument) {
  if (!is_node(fd, "")) return syscall(SYS_ioctl, fd, request, argument);
  struct dtv_properties *list = argument;
  struct dvb_diseqc_master_cmd *message = argument;
  int value = (long)argument;
  switch (request) {
  case FE_GET_INFO: *(struct dvb_frontend_info *)argument = (struct dvb_frontend_info){0}; return 0;
  case FE_SET_PROPERTY: return set_properties(list);
  case FE_GET_PROPERTY:
    for (unsigned i = 0; i < list->num; i++) get_property(&list->props[i]);
    return 0;
  case FE_READ_STATUS: *(fe_status_t *)argument = atoi(text(".status")); return 0;
  case FE_READ_SIGNAL_STRENGTH: *(__u16 *)argument = atoi(text(".older")); return 0;
  case FE_SET_TONE: return note("tone %s", value == SEC_TONE_ON ? "on" : "off");
  case FE_SET_VOLTAGE: return note("%d V", value == SEC_VOLTAGE_13 ? 13 : value == SEC_VOLTAGE_18 ? 18 : 0);
  case FE_DISEQC_SEND_MASTER_CMD:
    note("diseqc %d: %x %x %x %x", message->msg_len, message->msg[0], message->msg[1], message->msg[2],
         message->msg[3]);
    while (atoi(text(".stuck"))) usleep(1000);
    return 0;
  case DMX_SET_PES_FILTER: return set_filter(fd, argument);
  case DMX_SET_BUFFER_SIZE: return note("buffer %d", value);
  case CA_GET_CAP: *(struct ca_caps *)argument = (struct ca_caps){.slot_num = 1, .slot_type = CA_CI_LINK}; return 0;
  case CA_GET_SLOT_INFO: ((struct ca_slot_info *)argument)->flags = atoi(text(".flags")); return 0;
  case CA_RESET: fclose(open_beside(node, ".flags", "w")); return note("reset %d", value);
  default: return refuse(ENOTTY);
  }
}

int close(int fd) {
  if (is_node(fd, "frontend")) note("close");
  if (is_node(fd, "demux") && is_filter[fd]) {
    is_filter[fd] = false;
    filter_count--;
    note("unfilter %d", fd);
  }
  return syscall(SYS_close, fd);
}

// The DVR device is a FIFO, in which the word stands for an overflow.
ssize_t read(int fd, void *bytes, size_t room) {
  bool is_dvr = is_node(fd, "dvr");
  ssize_t size = syscall(SYS_read, fd, bytes, room);
  if (!is_dvr || size <= 0) return size;
  note("read %zd", size);
  return memmem(bytes, size, "OVERFLOW", 8) ? refuse(EOVERFLOW) : size;
}

// So is the CA device. Its module accepts a transport connection, and then has nothing to say.
ssize_t write(int fd, const void *bytes, size_t size) {
  if (!is_node(fd, "ca")) return syscall(SYS_write, fd, bytes, size);
  const char *message = bytes;
  if (message[2] == '\x82')
    syscall(SYS_write, fd, "\0\1\x83\1\1\x80\2\1\0", 9);
  else
    syscall(SYS_write, fd, "\0\1\x80\2\1\0", 6);
  note("write %hhx with %zu bytes", message[2], size);
  return size;
}
