// Packets that the host inserts on one PID, sent round and round in place of the source's own.
#pragma once

#include "base/buffer.h"

#include <stdbool.h>

typedef struct Carousel Carousel;

// Replaces what the list holds for the PID. With no packets, the PID falls silent.
void carousel_load(Carousel **list, int pid, const uint8_t *packets, size_t count, int64_t period_us);
bool carousel_replaces(const Carousel *list, int pid);
// Passes over what was sent while nobody listened.
void carousel_join(Carousel *list, int64_t now);
// Appends the packets that have come due, spread evenly over each period.
void carousel_turn(Carousel *list, int64_t now, Buffer *out);
void carousel_free_all(Carousel *list);
