// The event loop. Everything but decoding and composing runs on it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef void Callback(void *context);

typedef struct Watch {
  int fd;
  bool reads, writes; // What to wait for; the owner may change these at any time.
  void (*ready)(void *context, short events);
  void *context;
} Watch;

typedef struct Timer {
  Callback *fire;
  void *context;
  int64_t due_us;
  struct Timer *next;
} Timer;

void loop_init(void);
void loop_run(void);
void loop_quit(void);

// False when the loop holds as many descriptors as it can.
bool watch_start(Watch *watch);
void watch_stop(Watch *watch);

// Fires once. Starting a running timer moves it.
void timer_start(Timer *timer, int64_t delay_us);
void timer_stop(Timer *timer);

// Registers work to be done on the loop after any thread has called loop_wake.
void loop_on_wake(Callback *callback, void *context);
void loop_wake(void);
