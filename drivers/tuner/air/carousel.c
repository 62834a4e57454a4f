#include "tuner/air/carousel.h"

#include "base/clock.h"
#include "base/packet.h"
#include "tuner/air/time_tables.h"

#include <stdlib.h>

struct Carousel {
  int pid, counter;
  Buffer packets;
  int64_t loaded_at_us, period_us, sent;
  Carousel *next;
};

void carousel_load(Carousel **list, int pid, const uint8_t *packets, size_t count, int64_t period_us) {
  while (*list && (*list)->pid != pid) list = &(*list)->next;
  if (!*list) *list = allocate(sizeof **list);
  Carousel *carousel = *list;
  buffer_free(&carousel->packets);
  buffer_append(&carousel->packets, packets, count * PACKET_SIZE);
  carousel->pid = pid;
  carousel->loaded_at_us = now_us();
  carousel->period_us = period_us;
  carousel->sent = 0;
}

bool carousel_replaces(const Carousel *list, int pid) {
  while (list && list->pid != pid) list = list->next;
  return list;
}

static int64_t packets_due(const Carousel *carousel, int64_t now) {
  int64_t count = carousel->packets.size / PACKET_SIZE;
  return count ? (now - carousel->loaded_at_us) * count / carousel->period_us + 1 : 0;
}

void carousel_join(Carousel *list, int64_t now) {
  for (; list; list = list->next) list->sent = packets_due(list, now);
}

void carousel_turn(Carousel *list, int64_t now, Buffer *out) {
  for (; list; list = list->next) {
    int64_t count = list->packets.size / PACKET_SIZE, due = packets_due(list, now);
    if (due - list->sent > count) // After a stall, one round is enough.
      list->sent = due - count;
    for (; list->sent < due; list->sent++) {
      buffer_append(out, buffer_bytes(&list->packets) + list->sent % count * PACKET_SIZE, PACKET_SIZE);
      uint8_t *packet = buffer_bytes(out) + out->size - PACKET_SIZE;
      packet_set_counter(packet, list->counter = (list->counter + 1) & 0x0F);
      int64_t time = time_table_read(packet);
      if (time != NO_TIME) time_table_write(packet, time + (now - list->loaded_at_us) / SECOND_US);
    }
  }
}

void carousel_free_all(Carousel *list) {
  for (Carousel *next; list; list = next) {
    next = list->next;
    buffer_free(&list->packets);
    free(list);
  }
}
