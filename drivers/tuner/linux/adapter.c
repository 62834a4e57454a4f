#include "tuner/linux/adapter.h"

#include "base/device.h"
#include "tuner/linux/properties.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

// Gives the node's path, and whether it is there.
static bool find_node(char *path, int adapter, const char *kind, int number, struct stat *node) {
  char rooted[PATH_MAX];
  snprintf(path, NODE_PATH_BYTES, "/dev/dvb/adapter%d/%s%d", adapter, kind, number);
  snprintf(rooted, sizeof rooted, "%s%s", device_root(), path);
  return !stat(rooted, node);
}

static void stamp_node(AdapterStamp *stamp, const struct stat *node) {
  stamp->nodes = stamp->nodes * 31 + node->st_ino;
  stamp->rights = stamp->rights * 31 + node->st_ino + node->st_ctim.tv_sec + node->st_ctim.tv_nsec;
}

AdapterStamp adapter_stamp(int number, int frontend) {
  AdapterStamp stamp = {0};
  char path[NODE_PATH_BYTES];
  struct stat node;
  int first = frontend == EVERY_FRONTEND ? 0 : frontend, end = frontend == EVERY_FRONTEND ? MAX_FRONTENDS : first + 1;
  for (int i = first; i < end && find_node(path, number, "frontend", i, &node); i++) stamp_node(&stamp, &node);
  return stamp;
}

static void probe_frontend(Frontend *frontend, Error *error) {
  int fd = device_open(frontend->path, O_RDONLY | O_NONBLOCK, error);
  if (fd < 0) return;
  struct dvb_frontend_info info;
  struct dtv_property list = {.cmd = DTV_ENUM_DELSYS};
  if (ioctl(fd, FE_GET_INFO, &info) < 0 || ioctl(fd, FE_GET_PROPERTY, &(struct dtv_properties){1, &list}) < 0) {
    device_fail(frontend->path, errno, error);
  } else {
    frontend->finds_qam = info.caps & FE_CAN_QAM_AUTO;
    for (size_t i = 0; i < list.u.buffer.len && i < sizeof list.u.buffer.data; i++)
      frontend->systems |= system_bit(list.u.buffer.data[i]);
  }
  close(fd);
}

Adapter adapter_probe(int number, int frontend, Error *error) {
  Adapter adapter = {0};
  struct stat node;
  int first = frontend == EVERY_FRONTEND ? 0 : frontend, most = frontend == EVERY_FRONTEND ? MAX_FRONTENDS : 1;
  for (; adapter.count < most; adapter.count++) {
    Frontend *next = &adapter.frontends[adapter.count];
    int index = first + adapter.count;
    if (!find_node(next->path, number, "frontend", index, &node) && adapter.count) break;
    int demux = find_node(next->demux_path, number, "demux", index, &node) ? index : 0;
    find_node(next->demux_path, number, "demux", demux, &node);
    find_node(next->dvr_path, number, "dvr", demux, &node);
    probe_frontend(next, error);
    adapter.systems |= next->systems;
  }
  if (!adapter.systems)
    fail(error, ERROR_UNSUPPORTED, "The DVB device %s receives none of DVB, ATSC and ISDB: use another tuner",
         adapter.frontends[0].path);
  return adapter;
}

void adapter_check_free(const Adapter *adapter, Error *error) {
  int fd = device_open(adapter->frontends[0].path, O_RDWR | O_NONBLOCK, error);
  if (fd >= 0) close(fd);
}

const Frontend *adapter_frontend(const Adapter *adapter, DeliverySystem system) {
  const Frontend *frontend = adapter->frontends;
  while (!(frontend->systems >> system & 1)) frontend++;
  return frontend;
}
