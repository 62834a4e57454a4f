// What lies in one /dev/dvb/adapterN. Its frontends mostly share a receiver and exclude each other, so together they
// make one tuner, unless the profile names them one by one.
#pragma once

#include "tuner/tuning.h"

enum { MAX_FRONTENDS = 8, EVERY_FRONTEND = -1, NODE_PATH_BYTES = 48 };

typedef struct {
  char path[NODE_PATH_BYTES], demux_path[NODE_PATH_BYTES], dvr_path[NODE_PATH_BYTES];
  unsigned systems; // A bit for each DeliverySystem.
  bool finds_qam;
} Frontend;

typedef struct {
  Frontend frontends[MAX_FRONTENDS];
  int count;
  unsigned systems;
} Adapter;

// Both are 0 without a frontend. `nodes` changes when it is plugged in anew, `rights` also when udev sets them.
typedef struct {
  uint64_t nodes, rights;
} AdapterStamp;

AdapterStamp adapter_stamp(int number, int frontend);
// Asks what it receives, without waking the hardware.
Adapter adapter_probe(int number, int frontend, Error *error);
// Fails if it may not be tuned, or another program is using it.
void adapter_check_free(const Adapter *adapter, Error *error);
// The first frontend that receives the system, which must be one of the adapter's.
const Frontend *adapter_frontend(const Adapter *adapter, DeliverySystem system);
