#include "demux/demux.h"

#include "base/packet.h"
#include "demux/sink.h"
#include "player/player.h"
#include "rpc/connection.h"
#include "tuner/tuner.h"
#include "video/decoder.h"

#include <limits.h>

enum { MAX_ROUTES = 64 };
typedef enum { TO_HOST, TO_DECODER, TO_FILE, TO_STANDBY, TO_TAPE } SinkKind;
static const char *const SINK_KINDS[] = {"host", "decoder", "file", "standby", "tape", NULL};

typedef struct {
  Sink *sink; // NULL while the entry is free.
  uint32_t id;
  int64_t source;
  int decoder;
  int pmt_pid; // Of the service that a tape was opened for; otherwise 0.
  PidSet filter;
  uint64_t packets, overflow_packets;
} Route;

static Route routes[MAX_ROUTES];

static void feed_route(Route *route, const uint8_t *packets, size_t count) {
  static Buffer chosen;
  if (!route->filter.takes_all) {
    buffer_consume(&chosen, chosen.size);
    for (; count; count--, packets += PACKET_SIZE)
      if (pid_set_names(&route->filter, packet_pid(packets))) buffer_append(&chosen, packets, PACKET_SIZE);
    packets = buffer_bytes(&chosen);
    count = chosen.size / PACKET_SIZE;
  }
  if (count) *(route->sink->write(route->sink, packets, count) ? &route->packets : &route->overflow_packets) += count;
}

void demux_feed(int64_t source, const uint8_t *packets, size_t count) {
  for (Route *route = routes; route < routes + MAX_ROUTES; route++)
    if (route->sink && route->source == source) feed_route(route, packets, count);
}

int demux_decoder_of(int64_t source) {
  for (Route *route = routes; route < routes + MAX_ROUTES; route++)
    if (route->sink && route->source == source && route->decoder != NO_DECODER) return route->decoder;
  return NO_DECODER;
}

PidSet demux_pids_of(int tuner) {
  PidSet pids = {0};
  for (Route *route = routes; route < routes + MAX_ROUTES; route++) {
    if (!route->sink || route->source != tuner) continue;
    pids.takes_all |= route->filter.takes_all;
    for (size_t i = 0; i < sizeof pids.bits; i++) pids.bits[i] |= route->filter.bits[i];
    if (route->pmt_pid) pid_set_add(&pids, route->pmt_pid);
  }
  return pids;
}

static void tell_source(const Route *route) {
  if (route->source >= 0) tuner_routes_changed(route->source);
}

void demux_interrupt(int tuner) {
  for (Route *route = routes; route < routes + MAX_ROUTES; route++)
    if (route->sink && route->source == tuner) standby_sink_forget(route->sink);
}

static void end_route(Route *route) {
  if (route->sink) route->sink->close(route->sink);
  route->sink = NULL;
}

void demux_close_all(void) {
  for (Route *route = routes; route < routes + MAX_ROUTES; route++) end_route(route);
  tape_sinks_finish();
}

static Route *find(uint32_t id) {
  for (Route *route = routes; route < routes + MAX_ROUTES; route++)
    if (route->sink && route->id == id) return route;
  return NULL;
}

static Route *route_argument(Call *call) {
  uint32_t id = int_argument(call, "route", 0, UINT32_MAX);
  Route *route = find(id);
  if (!route) fail(&call->error, ERROR_NOT_FOUND, "route %u is not open", id);
  return route;
}

static PidSet filter_argument(Call *call) {
  PidSet filter = {0};
  Value pids = argument(call, "pids", TYPE_ARRAY);
  for (size_t i = 0; i < pids.size; i++)
    pid_set_add(&filter, checked_int(call, "each of pids", msgpack_next(&pids.body), 0, ALL_PIDS));
  return filter;
}

static Sink *open_primed_decoder(int64_t source, int decoder) {
  decoder_set_stored(decoder, source < 0);
  for (Route *route = routes; route < routes + MAX_ROUTES; route++)
    if (route->sink && route->source == source) standby_sink_prime(route->sink, decoder);
  return decoder_sink_open(decoder);
}

static Sink *open_sink(Call *call, Route *route) {
  SinkKind kind = choice_argument(call, "sink", SINK_KINDS);
  route->decoder = kind == TO_DECODER ? device_argument(call, "decoder", decoder_count()) : NO_DECODER;
  int video_pid = kind == TO_STANDBY ? int_argument(call, "videoPid", 0, NULL_PID) : 0;
  if (kind == TO_TAPE) route->pmt_pid = int_argument(call, "pmtPid", 1, NULL_PID - 1);
  char path[PATH_MAX];
  if (kind == TO_FILE) string_argument(call, "path", path, sizeof path);
  if (call->error.code) return NULL;
  return kind == TO_HOST      ? socket_sink_open()
         : kind == TO_DECODER ? open_primed_decoder(route->source, route->decoder)
         : kind == TO_TAPE    ? tape_sink_open(call, route->id)
         : kind == TO_STANDBY ? standby_sink_open(video_pid)
                              : file_sink_open(path, &call->error);
}

static void open_route(Call *call) {
  Route opened = {.id = int_argument(call, "route", 0, UINT32_MAX)};
  opened.source =
      has_argument(call, "player") ? player_source_argument(call) : device_argument(call, "tuner", tuner_count());
  opened.filter = filter_argument(call);
  if (find(opened.id)) fail(&call->error, ERROR_BUSY, "route %u is already open", opened.id);
  Route *route = routes;
  while (route < routes + MAX_ROUTES && route->sink) route++;
  if (route == routes + MAX_ROUTES) fail(&call->error, ERROR_LIMIT, "at most %d routes can be open", MAX_ROUTES);
  opened.sink = open_sink(call, &opened);
  if (!opened.sink) return;
  *route = opened;
  tell_source(route);
}

static void set_pids(Call *call) {
  Route *route = route_argument(call);
  PidSet filter = filter_argument(call);
  if (call->error.code) return;
  route->filter = filter;
  tell_source(route);
}

static void close_route(Call *call) {
  Route *route = route_argument(call);
  if (call->error.code) return;
  end_route(route);
  tell_source(route);
}

static void stats(Call *call) {
  const Route *route = route_argument(call);
  if (call->error.code) return;
  pack_map(&call->result, 2);
  pack_int_field(&call->result, "packets", route->packets);
  pack_int_field(&call->result, "overflowPackets", route->overflow_packets);
}

static void read_route(Call *call) {
  Route *route = route_argument(call);
  if (route && !socket_sink_is_free(route->sink))
    fail(&call->error, ERROR_BUSY, "route %u is not waiting for a reader", route->id);
  if (rpc_admit(call)) socket_sink_attach(route->sink, connection_take_socket(call->connection));
}

const Method DEMUX_METHODS[] = {{"demux.open", open_route}, {"demux.setPids", set_pids}, {"demux.close", close_route},
                                {"demux.stats", stats},     {"demux.read", read_route},  {0}};
