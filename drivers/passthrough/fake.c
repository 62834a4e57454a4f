#include "passthrough/fake.h"

#include "rpc/connection.h"
#include "video/display.h"

#include <string.h>

enum { MAX_PORTS = 8, MAX_NAME_BYTES = 32 };

typedef struct {
  const char *name;
  Picture *picture; // NULL while nothing is plugged in.
} Port;

static Port ports[MAX_PORTS];
static int count;
static const Port *shown[MAX_DECODERS]; // By plane.

static Port *find(const char *name) {
  for (Port *port = ports; port < ports + count; port++)
    if (!strcmp(port->name, name)) return port;
  return NULL;
}

void passthrough_add(const char *name, Error *error) {
  if (!*name || strlen(name) > MAX_NAME_BYTES || find(name))
    fail(error, ERROR_INVALID_ARGUMENT, "each port needs a name of its own, of up to %d bytes", MAX_NAME_BYTES);
  else if (count == MAX_PORTS)
    fail(error, ERROR_LIMIT, "a board has at most %d pass-through ports", MAX_PORTS);
  else
    ports[count++].name = name;
}

int passthrough_count(void) { return count; }

void passthrough_describe_all(Buffer *out) {
  pack_array(out, count);
  for (int i = 0; i < count; i++) pack_string(out, ports[i].name);
}

static Port *port_argument(Call *call) {
  char name[MAX_NAME_BYTES + 1] = "";
  string_argument(call, "port", name, sizeof name);
  Port *port = find(name);
  if (!port) fail(&call->error, ERROR_NOT_FOUND, "there is no such pass-through port");
  return port;
}

static void pack_status(Buffer *out, const Port *port) {
  pack_map(out, 2);
  pack_string_field(out, "port", port->name);
  pack_string(out, "isConnected");
  pack_bool(out, port->picture);
}

static void paint(int plane) {
  const Port *port = shown[plane];
  display_show(plane, port && port->picture ? codecs()->share_picture(port->picture) : NULL);
}

static void status(Call *call) {
  const Port *port = port_argument(call);
  if (!call->error.code) pack_status(&call->result, port);
}

static void show(Call *call) {
  const Port *port = port_argument(call);
  int plane = device_argument(call, "plane", decoder_count());
  if (call->error.code) return;
  shown[plane] = port;
  paint(plane);
  pack_status(&call->result, port);
}

static void hide(Call *call) {
  int plane = device_argument(call, "plane", decoder_count());
  if (call->error.code || !shown[plane]) return;
  shown[plane] = NULL;
  paint(plane);
}

static Picture *picture_argument(Call *call) {
  int width = int_argument(call, "width", 1, MAX_DISPLAY_SIDE),
      height = int_argument(call, "height", 1, MAX_DISPLAY_SIDE);
  Value pixels = argument(call, "rgba", TYPE_BINARY);
  size_t bytes = (size_t)width * height * PIXEL_BYTES;
  if (pixels.size != bytes) fail(&call->error, ERROR_INVALID_ARGUMENT, "rgba must hold %zu bytes", bytes);
  if (!codecs()) fail(&call->error, ERROR_UNSUPPORTED, "a picture needs the codec module");
  if (call->error.code) return NULL;
  Picture *picture = codecs()->make_picture(pixels.body, width, height);
  if (!picture) fail(&call->error, ERROR_LIMIT, "there is no memory for the picture");
  return picture;
}

static void plug(Call *call) {
  Port *port = port_argument(call);
  Picture *picture = has_argument(call, "rgba") ? picture_argument(call) : NULL;
  if (call->error.code) return;
  bool has_changed = !picture != !port->picture;
  if (port->picture) codecs()->free_picture(port->picture);
  port->picture = picture;
  for (int plane = 0; plane < MAX_DECODERS; plane++)
    if (shown[plane] == port) paint(plane);
  if (!has_changed) return;
  Buffer fields = {0};
  pack_status(&fields, port);
  rpc_notify(TOPIC_EVENTS, "passthrough.changed", &fields);
}

const Method PASSTHROUGH_METHODS[] = {{"passthrough.status", status},
                                      {"passthrough.show", show},
                                      {"passthrough.hide", hide},
                                      {"passthrough.plug", plug},
                                      {0}};
