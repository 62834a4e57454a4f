// All that the daemon reads in a transport stream: sync, clocks, PES headers, key frames, PMTs, times and ECMs.
#include "target.h"

#include "base/clock.h"
#include "ci/descrambling/ecm.h"
#include "demux/tape_cutter.h"
#include "tuner/air/player.h"
#include "tuner/air/time_tables.h"
#include "video/pes_reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static TapeCutter cutter;
static PesReader reader;
static Buffer tape;
static size_t packets;

bool track_push(UNUSED Track *track, const uint8_t *bytes, size_t size, UNUSED int64_t due_us) {
  free(exact_copy(bytes, size));
  return true;
}
void track_mark_gap(UNUSED Track *track) {}
void track_abandon(UNUSED Track *track) {}
static int64_t due_us(UNUSED void *context, const PesHeader *header, UNUSED int64_t now) { return header->pts; }

// The tape is of the service whose PMT comes first.
static void choose_service(const uint8_t *packet) {
  size_t size = packet_payload_size(packet);
  const uint8_t *payload = packet + PACKET_SIZE - size;
  if (cutter.tables.service_id || !packet_starts_unit(packet) || size < 6 || payload[0] || payload[1] != 2) return;
  cutter.tables.service_id = payload[4] << 8 | payload[5];
  tape_tables_move(&cutter.tables, packet_pid(packet));
}

static void take(UNUSED void *context, uint8_t *shared, UNUSED int64_t offset) {
  uint8_t *packet = exact_copy(shared, PACKET_SIZE);
  Ecm ecm;
  ecm_read(packet, &ecm);
  choose_service(packet);
  tape_cutter_take(&cutter, packet, 1, &tape);
  pes_reader_take(&reader, packet, 0);
  if (time_table_read(packet) != NO_TIME) time_table_write(packet, time_table_read(packet) + 1);
  free(packet);
  packets++;
}

static void play(const uint8_t *bytes, size_t size) {
  char path[32];
  int fd = memfd_create("air", 0);
  if (write(fd, bytes, size) != (ssize_t)size) abort();
  snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
  Player *player = player_open(path, 0, (PacketSink){.take = take}, &(Error){0});
  if (player) {
    int64_t loop_us = player_loop_us(player), step_us = loop_us < SECOND_US ? loop_us : SECOND_US;
    player_join(player, loop_us - step_us);
    player_advance(player, loop_us);
    player_advance(player, loop_us + step_us);
  }
  player_close(player);
  close(fd);
}

bool run_input(const uint8_t *bytes, size_t size) {
  cutter = (TapeCutter){.tables = {.pmt_pid = NULL_PID, .video_pid = NULL_PID}, .is_resumed = size % 3};
  packets = 0;
  pes_reader_start(&reader, NULL, (Timing){.due_us = due_us});
  Framer framer = {.sink.take = take};
  for (size_t at = 0, step = 1 + size % 1999; at < size; at += step)
    framer_push(&framer, bytes + at, step < size - at ? step : size - at);
  framer_end(&framer);
  play(bytes, size);
  tape_cutter_flush(&cutter, &tape);
  pes_reader_flush(&reader);
  pes_reader_stop(&reader);
  buffer_free(&framer.pending);
  buffer_free(&tape);
  return packets;
}
