// The DVR device, from which the loop reads the packets that the kernel's filters pass.
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/loop.h"

typedef struct {
  void (*receive)(void *context, const uint8_t *packets, size_t count);
  void *context;

  bool is_open; // It closes by itself when the device goes, as the kernel waits for that.
  Watch watch;
  Buffer pending;
} Dvr;

// Call with the first two fields set. One that is open stays as it is.
void dvr_open(Dvr *dvr, const char *path, Error *error);
// Drops all that has come so far.
void dvr_flush(Dvr *dvr);
void dvr_close(Dvr *dvr);
