#include "tuner/air/player.h"

#include "base/clock.h"
#include "tuner/air/survey.h"
#include "tuner/air/time_tables.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// After a longer stall, such as a suspended machine, the missed stretch is skipped and not sent in a burst.
#define MAX_CATCH_UP_US (2 * SECOND_US)

typedef struct {
  uint8_t last, shift;
  bool is_spliced; // `shift` has been set for this round.
} Counter;

struct Player {
  int fd;
  PacketSink sink;
  Framer framer;
  Survey survey;
  int64_t epoch_us, played_to_us;
  int64_t first_time_us; // When, after the epoch, the first time table is due.
  int64_t round, offset;
  Counter counters[PID_COUNT];
  Player *successor; // Its file takes over when the round ends.
};

// Makes a packet outside its PID's span carry its PCR alone.
static void strip_payload(uint8_t *packet) {
  packet[1] &= ~0x40;
  packet[3] = 0x20;
  packet[4] = PACKET_SIZE - 5;
  packet[5] = 0x10;
  memset(packet + 12, 0xFF, PACKET_SIZE - 12);
}

static void splice_counter(Counter *counter, uint8_t *packet) {
  if (!packet_has_payload(packet)) {
    packet_set_counter(packet, counter->last);
    return;
  }
  if (!counter->is_spliced) counter->shift = counter->last + 1 - packet_counter(packet);
  counter->is_spliced = true;
  counter->last = packet_counter(packet) + counter->shift;
  packet_set_counter(packet, counter->last);
}

static void shift_clocks(const Player *player, uint8_t *packet) {
  int64_t ticks = player->round * timeline_length(&player->survey.timeline);
  if (packet_pcr(packet) != NO_TICKS) packet_set_pcr(packet, packet_pcr(packet) + ticks);
  if (!packet_starts_unit(packet) || packet_is_scrambled(packet)) return;
  size_t size = packet_payload_size(packet);
  PesHeader header;
  if (pes_read_header(packet + PACKET_SIZE - size, size, &header))
    pes_shift_timestamps(packet + PACKET_SIZE - size, &header, ticks);
  else if (player->survey.first_time_s != NO_TIME)
    time_table_write(packet, player->survey.first_time_s +
                                 (player->played_to_us - player->epoch_us - player->first_time_us) / SECOND_US);
}

static void send_packet(void *context, uint8_t *packet, int64_t offset) {
  Player *player = context;
  if (!packet_is_damaged(packet)) {
    Span span = player->survey.spans[packet_pid(packet)];
    if (offset < span.from || offset >= span.to) {
      if (packet_pcr(packet) == NO_TICKS) return;
      strip_payload(packet);
    }
    splice_counter(&player->counters[packet_pid(packet)], packet);
    shift_clocks(player, packet);
  }
  player->sink.take(player->sink.context, packet, offset);
}

static void read_to(Player *player, int64_t end) {
  static uint8_t block[1 << 16];
  while (player->offset < end) {
    int64_t wanted = end - player->offset;
    ssize_t size =
        pread(player->fd, block, wanted < (int64_t)sizeof block ? (size_t)wanted : sizeof block, player->offset);
    if (size <= 0) // The file has shrunk: the rest of the round is silence.
      return;
    player->offset += size;
    framer_push(&player->framer, block, size);
  }
}

static void take_over(Player *player) {
  Player *successor = player->successor;
  close(player->fd);
  free(player->survey.timeline.marks);
  player->fd = successor->fd;
  player->survey = successor->survey;
  player->first_time_us = successor->first_time_us;
  player->successor = NULL;
  free(successor);
}

static void seek(Player *player, int64_t round, int64_t offset) {
  if (player->successor) take_over(player);
  player->round = round;
  player->offset = offset;
  framer_restart(&player->framer, offset);
  for (int pid = 0; pid < PID_COUNT; pid++) player->counters[pid].is_spliced = false;
}

void player_join(Player *player, int64_t now) {
  if (player->successor) take_over(player); // Before its timeline is asked for the place.
  const Timeline *timeline = &player->survey.timeline;
  int64_t ticks = us_to_ticks(now - player->epoch_us), length = timeline_length(timeline);
  seek(player, ticks / length, timeline_offset_at(timeline, ticks % length));
  player->played_to_us = now;
}

void player_advance(Player *player, int64_t now) {
  if (now - player->played_to_us > MAX_CATCH_UP_US) player_join(player, now);
  player->played_to_us = now;
  const Timeline *timeline = &player->survey.timeline;
  int64_t ticks = us_to_ticks(now - player->epoch_us), length = timeline_length(timeline);
  while (player->round < ticks / length) {
    read_to(player, timeline_offset_at(timeline, length));
    framer_end(&player->framer);
    seek(player, player->round + 1, 0);
  }
  read_to(player, timeline_offset_at(timeline, ticks % length));
}

int64_t player_loop_us(const Player *player) { return ticks_to_us(timeline_length(&player->survey.timeline)); }

Player *player_open(const char *path, int64_t epoch_us, PacketSink sink, Error *error) {
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  if (fd < 0) {
    fail(error, errno == ENOENT ? ERROR_NOT_FOUND : ERROR_IO, "cannot open %s: %s", path, strerror(errno));
    return NULL;
  }
  Player *player = allocate(sizeof *player);
  player->fd = fd;
  player->sink = sink;
  player->framer.sink = (PacketSink){send_packet, player};
  player->epoch_us = epoch_us;
  survey_file(&player->survey, fd, path, error);
  if (error->code) {
    player_close(player);
    return NULL;
  }
  double share = (double)player->survey.first_time_offset / timeline_offset_at(&player->survey.timeline, INT64_MAX);
  player->first_time_us = share * player_loop_us(player);
  return player;
}

int64_t player_replace(Player *player, const char *path, int64_t now, Error *error) {
  Player *successor = player_open(path, player->epoch_us, player->sink, error);
  if (!successor) return 0;
  int64_t length = timeline_length(&player->survey.timeline);
  if (timeline_length(&successor->survey.timeline) != length) {
    fail(error, ERROR_INVALID_ARGUMENT, "%s does not last as long as the file that it is to replace", path);
    player_close(successor);
    return 0;
  }
  player_close(player->successor);
  player->successor = successor;
  return ticks_to_us(length - us_to_ticks(now - player->epoch_us) % length);
}

void player_close(Player *player) {
  if (!player) return;
  player_close(player->successor);
  close(player->fd);
  free(player->survey.timeline.marks);
  buffer_free(&player->framer.pending);
  free(player);
}
