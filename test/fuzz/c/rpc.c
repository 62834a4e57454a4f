// MessagePack, the frames of calls and every kind of argument. No device is behind the methods.
#include "target.h"

#include "rpc/connection.c" // For handle_frame, which needs no socket.

static bool was_read;

static void read_arguments(Call *call) {
  static const char *const CHOICES[] = {"one", "two", NULL};
  char text[8];
  int_argument(call, "number", -1000, UINT32_MAX);
  device_argument(call, "device", 2);
  optional_bool_argument(call, "flag", false);
  string_argument(call, "text", text, sizeof text);
  choice_argument(call, "choice", CHOICES);
  Value bytes = argument(call, "bytes", TYPE_BINARY), list = argument(call, "list", TYPE_ARRAY);
  for (size_t i = 0; i < list.size; i++) checked_int(call, "list", msgpack_next(&list.body), -8192, 8192);
  if (call->error.code) return;
  pack_binary(&call->result, bytes.body, bytes.size);
  was_read = true;
}

static void take_frame(const uint8_t *bytes, size_t size) {
  // How the bytes arrive must not change where the frame ends.
  Scan whole = SCAN_START, pieces = SCAN_START;
  ScanResult result = msgpack_scan(&whole, bytes, size, MAX_FRAME_BYTES), piecemeal = SCAN_PARTIAL;
  for (size_t had = 0; had <= size && piecemeal == SCAN_PARTIAL; had++)
    piecemeal = msgpack_scan(&pieces, bytes, had, MAX_FRAME_BYTES);
  if (result != piecemeal || (result == SCAN_COMPLETE && whole.size != pieces.size)) abort();
  if (result != SCAN_COMPLETE) return;

  uint8_t *frame = exact_copy(bytes, whole.size);
  Connection connection = {.state = size % 4 ? SERVING : GREETING};
  handle_frame(&connection, frame);
  buffer_free(&connection.output);
  free(frame);
}

bool run_input(const uint8_t *bytes, size_t size) {
  static const Method METHODS[] = {{"read", read_arguments}, {0}};
  if (!table_count) rpc_register(METHODS);
  rpc_require_token("secret");
  was_read = false;
  for (size_t at = 2, length; at <= size && (length = bytes[at - 2] << 8 | bytes[at - 1]) <= size - at;
       at += length + 2) {
    uint8_t *record = exact_copy(bytes + at, length);
    take_frame(record, length);
    free(record);
  }
  return was_read;
}
