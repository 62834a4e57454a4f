// A bounded queue of bytes from the loop to a thread that writes them.
#pragma once

#include "base/buffer.h"

#include <pthread.h>
#include <stdbool.h>

typedef struct {
  size_t max_bytes;
  int64_t period_us; // How long bytes gather between takes; 0 hands them over as they come.
  pthread_mutex_t lock;
  pthread_cond_t changed;
  Buffer queue;
  bool is_closed;
} Spool;

Spool spool_make(size_t max_bytes, int64_t period_us);
// False if it is closed or has no room.
bool spool_put(Spool *spool, const uint8_t *bytes, size_t size);
// Waits, then swaps the empty `block` for what is queued. False once it is closed and empty.
bool spool_take(Spool *spool, Buffer *block);
// From either side. What is queued can still be taken.
void spool_close(Spool *spool);
