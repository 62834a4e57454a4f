#include "rpc/hello.h"

#include "ci/slot.h"
#include "passthrough/fake.h"
#include "rpc/connection.h"
#include "second_display/fake.h"
#include "tuner/tuner.h"
#include "video/display.h"

enum { CONTRACT_VERSION = 1 };

static void pack_capabilities(Buffer *out) {
  bool decodes = codecs_are_installed();
  pack_array(out, decodes ? 4 : 2);
  pack_string(out, "air");
  pack_string(out, "capture");
  if (decodes) {
    pack_string(out, "decode");
    pack_string(out, "monitor");
  }
}

static void hello(Call *call) {
  int version = int_argument(call, "version", 0, INT32_MAX);
  bool wants_events = optional_bool_argument(call, "events", true);
  if (version != CONTRACT_VERSION)
    fail(&call->error, ERROR_HANDSHAKE, "the drivers speak version %d, not %d", CONTRACT_VERSION, version);
  if (!rpc_admit(call)) return;
  if (wants_events) connection_subscribe(call->connection, TOPIC_EVENTS);

  Buffer *out = &call->result;
  pack_map(out, 7 + (passthrough_count() > 0) + second_display_exists());
  pack_int_field(out, "version", CONTRACT_VERSION);
  pack_int_field(out, "maxFrameBytes", MAX_FRAME_BYTES);
  pack_int_field(out, "decoders", decoder_count());
  pack_int_field(out, "slots", slot_count());
  pack_string(out, "capabilities");
  pack_capabilities(out);
  pack_string(out, "tuners");
  tuner_describe_all(out);
  if (passthrough_count()) {
    pack_string(out, "passthroughs");
    passthrough_describe_all(out);
  }
  if (second_display_exists()) {
    pack_string(out, "secondDisplay");
    second_display_describe(out);
  }
  pack_string(out, "display");
  pack_map(out, 2);
  pack_int_field(out, "width", display_bounds().width);
  pack_int_field(out, "height", display_bounds().height);
}

const Method HELLO_METHODS[] = {{"hello", hello}, {0}};
