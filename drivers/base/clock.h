// CLOCK_MONOTONIC in microseconds: the one time base of the daemon.
#pragma once

#include <pthread.h>
#include <stdint.h>
#include <time.h>

#define MILLISECOND_US INT64_C(1000)
#define SECOND_US INT64_C(1000000)
#define NO_TIME INT64_MIN

static inline int64_t now_us(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * SECOND_US + time.tv_nsec / 1000;
}

static inline void wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, int64_t time_us) {
  struct timespec time = {.tv_sec = time_us / SECOND_US, .tv_nsec = time_us % SECOND_US * 1000};
  pthread_cond_clockwait(condition, lock, CLOCK_MONOTONIC, &time);
}
