#include "tuner/linux/discovery.h"

#include "base/clock.h"
#include "base/device.h"
#include "base/loop.h"
#include "tuner/linux/receiver.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

// Looking needs neither udev nor a /dev/dvb that exists, and costs one stat for each empty place.
#define LOOK_US (500 * MILLISECOND_US)
enum { AUTO_ADAPTERS = 16, MAX_ADAPTER = 255, MAX_PLACES = AUTO_ADAPTERS + MAX_TUNERS };

typedef struct {
  int adapter, frontend;
  Tuner *tuner; // NULL while there is none in it.
  AdapterStamp seen, tried;
} Place;

static Place places[MAX_PLACES];
static int count;

static void plug(Place *place, bool must_be_free, Error *error) {
  place->tried = place->seen;
  Adapter adapter = adapter_probe(place->adapter, place->frontend, error);
  if (!error->code && must_be_free) adapter_check_free(&adapter, error);
  if (!error->code) place->tuner = receiver_plug(&adapter, error);
}

// An adapter's nodes appear one by one and get their rights later, so it is tried once they have stood for a while.
static void look_at(Place *place) {
  AdapterStamp before = place->seen, now = place->seen = adapter_stamp(place->adapter, place->frontend);
  if (place->tuner && now.nodes != before.nodes) {
    tuner_set_present(place->tuner, false);
    place->tuner = NULL;
  }
  if (place->tuner || !now.nodes || now.rights != before.rights || now.rights == place->tried.rights) return;
  Error error = {0};
  plug(place, false, &error);
  device_warn(&error);
}

static void look(void *timer) {
  for (Place *place = places; place < places + count; place++) look_at(place);
  timer_start(timer, LOOK_US);
}

static bool is_taken(int adapter, int frontend) {
  for (const Place *place = places; place < places + count; place++)
    if (place->adapter == adapter &&
        (place->frontend == frontend || place->frontend == EVERY_FRONTEND || frontend == EVERY_FRONTEND))
      return true;
  return false;
}

static Place *add_place(int adapter, int frontend) {
  places[count] = (Place){adapter, frontend, .seen = adapter_stamp(adapter, frontend)};
  return &places[count++];
}

static void add_all(Error *error) {
  bool has_any = false;
  for (int adapter = 0; adapter < AUTO_ADAPTERS; adapter++) {
    Place *place = is_taken(adapter, EVERY_FRONTEND) ? NULL : add_place(adapter, EVERY_FRONTEND);
    has_any |= !place || place->seen.nodes;
    if (!place || !place->seen.nodes) continue;
    device_warn(error);
    plug(place, true, error);
  }
  if (!has_any) device_fail("/dev/dvb/adapter*", ENOENT, error);
}

static void add_named(const char *which, Error *error) {
  char *end;
  long adapter = strtol(which, &end, 10), frontend = EVERY_FRONTEND;
  if (*end == '.' && isdigit((unsigned char)end[1])) frontend = strtol(end + 1, &end, 10);
  if (!isdigit((unsigned char)*which) || *end || adapter > MAX_ADAPTER || frontend >= MAX_FRONTENDS)
    fail(error, ERROR_INVALID_ARGUMENT, "a Linux tuner is auto, ADAPTER or ADAPTER.FRONTEND, not %s", which);
  else if (is_taken(adapter, frontend))
    fail(error, ERROR_INVALID_ARGUMENT, "the Linux tuner %s is named twice, or after auto", which);
  else
    plug(add_place(adapter, frontend), true, error);
}

void linux_tuners_add(const char *which, Error *error) {
  static Timer timer = {.fire = look, .context = &timer};
  if (error->code) return;
  if (strcmp(which, "auto"))
    add_named(which, error);
  else
    add_all(error);
  timer_start(&timer, LOOK_US);
}
