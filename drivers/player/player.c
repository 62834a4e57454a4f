#include "player/player.h"

#include "base/clock.h"
#include "base/loop.h"
#include "base/packet.h"
#include "demux/demux.h"
#include "player/reader.h"
#include "video/decoder.h"

enum { MAX_PLAYERS = 8, RUN_PACKETS = 64, MAX_RUNS_AT_ONCE = 64 };
#define FEED_INTERVAL_US (20 * MILLISECOND_US)
#define MAX_OFFSET (INT64_C(1) << 53)

typedef struct {
  Reader *reader; // NULL while the entry is free.
  uint32_t id;
} Player;

static Player players[MAX_PLAYERS];

static void feed_all(void *);
static Timer feed_timer = {.fire = feed_all};

// Tuners have the sources from 0 up.
static int64_t source_of(const Player *player) { return -1 - (int64_t)player->id; }

static void feed(const Player *player) {
  static uint8_t packets[RUN_PACKETS * PACKET_SIZE];
  int decoder = demux_decoder_of(source_of(player));
  for (int run = 0; run < MAX_RUNS_AT_ONCE && decoder != NO_DECODER && decoder_wants_more(decoder); run++) {
    size_t count = reader_take(player->reader, packets, RUN_PACKETS);
    if (!count) return;
    demux_feed(source_of(player), packets, count);
  }
}

static void feed_all(UNUSED void *context) {
  for (const Player *player = players; player < players + MAX_PLAYERS; player++) {
    if (!player->reader) continue;
    feed(player);
    timer_start(&feed_timer, FEED_INTERVAL_US);
  }
}

static Player *find(uint32_t id) {
  for (Player *player = players; player < players + MAX_PLAYERS; player++)
    if (player->reader && player->id == id) return player;
  return NULL;
}

static Player *player_argument(Call *call) {
  uint32_t id = int_argument(call, "player", 0, UINT32_MAX);
  Player *player = find(id);
  if (!player) fail(&call->error, ERROR_NOT_FOUND, "player %u is not loaded", id);
  return player;
}

int64_t player_source_argument(Call *call) {
  const Player *player = player_argument(call);
  return player ? source_of(player) : 0;
}

static void load(Call *call) {
  uint32_t id = int_argument(call, "player", 0, UINT32_MAX);
  char path[PATH_MAX];
  string_argument(call, "path", path, sizeof path);
  int64_t ring_bytes = optional_int_argument(call, "ringBytes", 0, MAX_OFFSET, 0);
  if (ring_bytes % PACKET_SIZE) fail(&call->error, ERROR_INVALID_ARGUMENT, "ringBytes must be whole packets");
  if (find(id)) fail(&call->error, ERROR_BUSY, "player %u is already loaded", id);
  Player *player = players;
  while (player < players + MAX_PLAYERS && player->reader) player++;
  if (player == players + MAX_PLAYERS) fail(&call->error, ERROR_LIMIT, "at most %d players can be loaded", MAX_PLAYERS);
  if (!call->error.code) *player = (Player){reader_open(path, ring_bytes, &call->error), id};
}

static void seek(Call *call) {
  const Player *player = player_argument(call);
  int64_t offset = int_argument(call, "offset", 0, MAX_OFFSET), end = int_argument(call, "end", offset, MAX_OFFSET);
  if (call->error.code) return;
  reader_seek(player->reader, offset, end);
  int decoder = demux_decoder_of(source_of(player));
  if (decoder != NO_DECODER) decoder_discard(decoder, &call->error);
}

static void extend(Call *call) {
  const Player *player = player_argument(call);
  int64_t end = int_argument(call, "end", 0, MAX_OFFSET);
  if (!call->error.code) reader_extend(player->reader, end);
}

static void status(Call *call) {
  const Player *player = player_argument(call);
  if (call->error.code) return;
  ReaderPlace place = reader_place(player->reader);
  int decoder = demux_decoder_of(source_of(player));
  bool is_dry = decoder == NO_DECODER || decoder_has_run_dry(decoder);
  const char *state = place.failure ? "failed" : place.end - place.offset < PACKET_SIZE ? "ended" : NULL;
  pack_map(&call->result, 2);
  pack_int_field(&call->result, "offset", place.offset);
  pack_string_field(&call->result, "state", state && is_dry ? state : "playing");
}

static void unload(Call *call) {
  Player *player = player_argument(call);
  if (call->error.code) return;
  reader_abandon(player->reader);
  player->reader = NULL;
}

void player_init(void) { loop_on_wake(feed_all, NULL); }

const Method PLAYER_METHODS[] = {{"player.load", load},     {"player.seek", seek},     {"player.extend", extend},
                                 {"player.status", status}, {"player.unload", unload}, {0}};
