#include "demux/spool.h"

#include "base/clock.h"

Spool spool_make(size_t max_bytes, int64_t period_us) {
  return (Spool){max_bytes, period_us, .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
}

bool spool_put(Spool *self, const uint8_t *bytes, size_t size) {
  pthread_mutex_lock(&self->lock);
  bool fits = !self->is_closed && self->queue.size + size <= self->max_bytes;
  if (fits) buffer_append(&self->queue, bytes, size);
  if (!self->period_us) pthread_cond_signal(&self->changed);
  pthread_mutex_unlock(&self->lock);
  return fits;
}

bool spool_take(Spool *self, Buffer *block) {
  pthread_mutex_lock(&self->lock);
  if (self->period_us && !self->is_closed) wait_until(&self->changed, &self->lock, now_us() + self->period_us);
  while (!self->period_us && !self->is_closed && !self->queue.size) pthread_cond_wait(&self->changed, &self->lock);
  Buffer emptied = *block;
  *block = self->queue;
  self->queue = emptied;
  bool goes_on = block->size || !self->is_closed;
  pthread_mutex_unlock(&self->lock);
  return goes_on;
}

void spool_close(Spool *self) {
  pthread_mutex_lock(&self->lock);
  self->is_closed = true;
  pthread_cond_signal(&self->changed);
  pthread_mutex_unlock(&self->lock);
}
