#include "tuner/air/air.h"

#include "base/clock.h"
#include "tuner/air/carousel.h"
#include "tuner/air/damage.h"
#include "tuner/air/feed.h"
#include "tuner/air/player.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { MAX_MULTIPLEXES = 256, LOCK_THRESHOLD = 20 };
#define PUMP_INTERVAL_US (5 * MILLISECOND_US)
#define MAX_AGE_MS INT64_C(1000000000000)

typedef struct {
  Carrier carrier;
  int strength, quality;
  Player *player; // One of these two is the source.
  Feed *feed;
  Carousel *carousels;
  Damage damage;
  Buffer packets;
  bool is_heard;
} Multiplex;

static Multiplex *multiplexes[MAX_MULTIPLEXES];
static Aerial *aerials;

static void pump(void *);
static Timer pump_timer = {.fire = pump};

static Multiplex **find(const Carrier *carrier) {
  for (Multiplex **slot = multiplexes; slot < multiplexes + MAX_MULTIPLEXES; slot++)
    if (*slot && carrier_matches(&(*slot)->carrier, carrier)) return slot;
  return NULL;
}

static Reception reception_of(const Multiplex *multiplex) {
  bool locks = multiplex->strength >= LOCK_THRESHOLD && multiplex->quality >= LOCK_THRESHOLD;
  return (Reception){locks ? TUNER_LOCKED : TUNER_NO_SIGNAL, multiplex->strength, multiplex->quality};
}

bool air_carries(const Carrier *carrier) { return find(carrier); }

static void collect(void *context, uint8_t *packet, UNUSED int64_t offset) {
  Multiplex *multiplex = context;
  if (multiplex->is_heard && !carousel_replaces(multiplex->carousels, packet_pid(packet)))
    buffer_append(&multiplex->packets, packet, PACKET_SIZE);
}

static void transmit(Multiplex *multiplex, int64_t now) {
  Buffer *packets = &multiplex->packets;
  if (multiplex->player) player_advance(multiplex->player, now);
  carousel_turn(multiplex->carousels, now, packets);
  damage_apply(&multiplex->damage, packets);
  for (Aerial *aerial = aerials; aerial && packets->size; aerial = aerial->next)
    if (carrier_matches(&multiplex->carrier, &aerial->carrier))
      aerial->receive(aerial->context, buffer_bytes(packets), packets->size / PACKET_SIZE);
  buffer_consume(packets, packets->size);
}

static void pump(UNUSED void *context) {
  int64_t now = now_us();
  for (size_t i = 0; i < MAX_MULTIPLEXES; i++)
    if (multiplexes[i] && multiplexes[i]->is_heard) transmit(multiplexes[i], now);
  if (aerials) timer_start(&pump_timer, PUMP_INTERVAL_US);
}

static void update_listeners(Multiplex *multiplex) {
  bool is_heard = false;
  for (Aerial *aerial = aerials; aerial; aerial = aerial->next)
    is_heard |= carrier_matches(&multiplex->carrier, &aerial->carrier) && reception_of(multiplex).state == TUNER_LOCKED;
  if (is_heard && !multiplex->is_heard) {
    buffer_consume(&multiplex->packets, multiplex->packets.size);
    if (multiplex->player) player_join(multiplex->player, now_us());
    carousel_join(multiplex->carousels, now_us());
  }
  multiplex->is_heard = is_heard;
}

static void propagate(void) {
  for (size_t i = 0; i < MAX_MULTIPLEXES; i++)
    if (multiplexes[i]) update_listeners(multiplexes[i]);
  for (Aerial *aerial = aerials; aerial; aerial = aerial->next) {
    Multiplex **slot = find(&aerial->carrier);
    aerial->signal_changed(aerial->context, slot ? reception_of(*slot) : (Reception){.state = TUNER_NO_SIGNAL});
  }
}

void aerial_connect(Aerial *aerial) {
  aerial->next = aerials;
  aerials = aerial;
  propagate();
  timer_start(&pump_timer, PUMP_INTERVAL_US);
}

void aerial_disconnect(Aerial *aerial) {
  for (Aerial **link = &aerials; *link; link = &(*link)->next)
    if (*link == aerial) {
      *link = aerial->next;
      break;
    }
  propagate();
}

static Multiplex **multiplex_argument(Call *call) {
  Carrier carrier = carrier_argument(call);
  Multiplex **slot = find(&carrier);
  if (!slot) fail(&call->error, ERROR_NOT_FOUND, "nothing is on the air at that frequency");
  return slot;
}

static void open_source(Call *call, Multiplex *multiplex) {
  PacketSink sink = {collect, multiplex};
  char name[PATH_MAX];
  bool is_udp = has_argument(call, "address");
  string_argument(call, is_udp ? "address" : "path", name, sizeof name);
  int port = is_udp ? int_argument(call, "port", 0, UINT16_MAX) : 0;
  int64_t age_us = optional_int_argument(call, "ageMs", 0, MAX_AGE_MS, 0) * MILLISECOND_US;
  if (call->error.code) return;
  struct stat file;
  if (is_udp)
    multiplex->feed = feed_open_udp(name, &port, sink, &call->error);
  else if (!stat(name, &file) && S_ISFIFO(file.st_mode))
    multiplex->feed = feed_open_fifo(name, sink, &call->error);
  else
    multiplex->player = player_open(name, now_us() - age_us, sink, &call->error);
  pack_map(&call->result, 2);
  pack_int_field(&call->result, "loopMs", multiplex->player ? player_loop_us(multiplex->player) / MILLISECOND_US : 0);
  pack_int_field(&call->result, "port", port);
}

static void add(Call *call) {
  Carrier carrier = carrier_argument(call);
  Multiplex **slot = multiplexes;
  while (slot < multiplexes + MAX_MULTIPLEXES && *slot) slot++;
  if (slot == multiplexes + MAX_MULTIPLEXES)
    fail(&call->error, ERROR_LIMIT, "the air holds at most %d multiplexes", MAX_MULTIPLEXES);
  if (find(&carrier)) fail(&call->error, ERROR_BUSY, "a multiplex is already on the air at that frequency");
  Multiplex *multiplex = allocate(sizeof *multiplex);
  *multiplex = (Multiplex){.carrier = carrier, .strength = 90, .quality = 100};
  open_source(call, multiplex);
  if (call->error.code) {
    free(multiplex);
    return;
  }
  *slot = multiplex;
  propagate();
}

static void take_off(Call *call) {
  Multiplex **slot = multiplex_argument(call);
  if (call->error.code) return;
  player_close((*slot)->player);
  feed_close((*slot)->feed);
  carousel_free_all((*slot)->carousels);
  buffer_free(&(*slot)->packets);
  free(*slot);
  *slot = NULL;
  propagate();
}

// Without a delivery system a call means every multiplex, or every one at the frequency that it gives.
static void change_each(Call *call, void (*change)(Call *call, Multiplex *multiplex)) {
  Multiplex **named = has_argument(call, "deliverySystem") ? multiplex_argument(call) : NULL;
  int64_t frequency_hz = optional_int_argument(call, "frequencyHz", 1, INT64_C(1) << 40, 0);
  // Wrong arguments are refused as such, even when nothing is on the air.
  change(call, &(Multiplex){0});
  bool is_found = false;
  for (Multiplex **slot = multiplexes; slot < multiplexes + MAX_MULTIPLEXES && !call->error.code; slot++) {
    if (!*slot || (named ? slot != named : frequency_hz && frequency_hz != (*slot)->carrier.frequency_hz)) continue;
    Multiplex changed = **slot;
    change(call, &changed);
    if (!call->error.code) **slot = changed;
    is_found = true;
  }
  if (!is_found)
    fail(&call->error, ERROR_NOT_FOUND, "nothing is on the air%s", frequency_hz ? " at that frequency" : "");
  propagate();
}

static void read_signal(Call *call, Multiplex *multiplex) {
  multiplex->strength = int_argument(call, "strength", 0, 100);
  multiplex->quality = int_argument(call, "quality", 0, 100);
}

static void read_loss(Call *call, Multiplex *multiplex) { damage_read_loss(call, &multiplex->damage); }
static void read_flips(Call *call, Multiplex *multiplex) { damage_read_flips(call, &multiplex->damage); }
static void read_time_shift(Call *call, Multiplex *multiplex) { damage_read_time_shift(call, &multiplex->damage); }

static void set_signal(Call *call) { change_each(call, read_signal); }
static void lose_packets(Call *call) { change_each(call, read_loss); }
static void flip_bits(Call *call) { change_each(call, read_flips); }
static void shift_time(Call *call) { change_each(call, read_time_shift); }

static void insert(Call *call) {
  Multiplex **slot = multiplex_argument(call);
  int pid = int_argument(call, "pid", 0, NULL_PID);
  Value packets = argument(call, "packets", TYPE_BINARY);
  int64_t period_us = int_argument(call, "periodMs", 10, 3600000) * MILLISECOND_US;
  if (packets.size % PACKET_SIZE)
    fail(&call->error, ERROR_INVALID_ARGUMENT, "packets must be whole packets of %d bytes", PACKET_SIZE);
  if (!call->error.code) carousel_load(&(*slot)->carousels, pid, packets.body, packets.size / PACKET_SIZE, period_us);
}

static void replace(Call *call) {
  Multiplex **slot = multiplex_argument(call);
  char path[PATH_MAX];
  string_argument(call, "path", path, sizeof path);
  if (call->error.code) return;
  struct stat file;
  if (!(*slot)->player || (!stat(path, &file) && !S_ISREG(file.st_mode))) {
    fail(&call->error, ERROR_UNSUPPORTED, "only a file can replace a file");
    return;
  }
  int64_t delay_us = player_replace((*slot)->player, path, now_us(), &call->error);
  pack_map(&call->result, 1);
  pack_int_field(&call->result, "delayMs", delay_us / MILLISECOND_US + 1);
}

const Method AIR_METHODS[] = {{"air.add", add},
                              {"air.remove", take_off},
                              {"air.setSignal", set_signal},
                              {"air.losePackets", lose_packets},
                              {"air.flipBits", flip_bits},
                              {"air.shiftTime", shift_time},
                              {"air.insert", insert},
                              {"air.replace", replace},
                              {0}};
