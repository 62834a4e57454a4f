#include "rpc/connection.h"

#include "base/clock.h"

#include <assert.h>
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { REQUEST = 0, RESPONSE = 1, NOTIFICATION = 2 };
enum { MAX_DELAY_MS = 30000 };
enum { READ_BYTES = 256 << 10, PAUSE_ABOVE_BYTES = 512 << 10, DROP_ABOVE_BYTES = 64 << 20 };
#define HANDSHAKE_TIMEOUT_US (10 * SECOND_US)

struct Connection {
  Watch watch;
  Timer deadline;
  Buffer input, output;
  Scan scan;
  unsigned topics;
  bool has_said_all; // The client has closed its sending side, and may still be owed replies.
  enum { GREETING, SERVING, ENDED } state;
};

static Connection *connections[MAX_CONNECTIONS];
static const Method *tables[24];
static size_t table_count;
static const char *required_token;
static int delay_ms;

void rpc_register(const Method *methods) {
  assert(table_count < COUNT(tables));
  tables[table_count++] = methods;
}

void rpc_require_token(const char *token) { required_token = token; }

static bool is_token(Value offered) {
  if (offered.type != TYPE_STRING || offered.size != strlen(required_token)) return false;
  uint8_t difference = 0; // No early exit: the time taken tells nothing.
  for (size_t i = 0; i < offered.size; i++) difference |= offered.body[i] ^ (uint8_t)required_token[i];
  return !difference;
}

bool rpc_admit(Call *call) {
  if (call->error.code) return false;
  call->connection->state = SERVING;
  timer_stop(&call->connection->deadline);
  return true;
}

static void destroy(void *context) {
  Connection *connection = context;
  for (size_t i = 0; i < MAX_CONNECTIONS; i++)
    if (connections[i] == connection) connections[i] = NULL;
  watch_stop(&connection->watch);
  if (connection->watch.fd >= 0) close(connection->watch.fd);
  buffer_free(&connection->input);
  buffer_free(&connection->output);
  free(connection);
}

// The memory goes on the next turn of the loop, since a method of this connection may be running.
static void end(Connection *connection) {
  connection->state = ENDED;
  connection->topics = 0;
  watch_stop(&connection->watch);
  timer_start(&connection->deadline, 0);
}

int connection_take_socket(Connection *connection) {
  int fd = connection->watch.fd;
  connection->watch.fd = -1;
  end(connection);
  return fd;
}

static void flush(Connection *connection) {
  Buffer *output = &connection->output;
  if (output->size) {
    ssize_t sent = send(connection->watch.fd, buffer_bytes(output), output->size, MSG_NOSIGNAL);
    if (sent >= 0)
      buffer_consume(output, sent);
    else if (errno != EAGAIN && errno != EINTR)
      end(connection);
  }
  if (!output->size && output->capacity > 4 * PAUSE_ABOVE_BYTES) buffer_free(output);
}

// Back-pressure: a client that does not read its replies is not read either.
static bool is_paused(const Connection *connection) { return connection->output.size >= PAUSE_ABOVE_BYTES; }

static void set_delay(Call *call) {
  int wanted_ms = int_argument(call, "delayMs", 0, MAX_DELAY_MS);
  if (!call->error.code) delay_ms = wanted_ms;
}

// The whole loop waits, as it does behind a slow ioctl; but not for a caller that has gone, so no daemon is left
// behind.
static void stand_still(const Connection *caller) {
  poll(&(struct pollfd){caller->watch.fd, POLLRDHUP, 0}, 1, delay_ms);
}

const Method DELAY_METHODS[] = {{"daemon.setDelay", set_delay}, {0}};

static void invoke(Call *call, Value name) {
  bool is_opening = msgpack_equals(name, "hello") || msgpack_equals(name, "demux.read");
  if (call->connection->state == GREETING) {
    if (!is_opening) fail(&call->error, ERROR_HANDSHAKE, "call hello first");
    if (required_token && !is_token(msgpack_field(call->arguments, "token")))
      fail(&call->error, ERROR_HANDSHAKE, "the token is wrong or missing");
    if (call->error.code) return;
  }
  for (size_t i = 0; i < table_count; i++)
    for (const Method *method = tables[i]; method->name; method++)
      if (msgpack_equals(name, method->name)) {
        if (delay_ms && method->handle != set_delay) stand_still(call->connection);
        method->handle(call);
        return;
      }
  fail(&call->error, ERROR_UNKNOWN_METHOD, "there is no such method");
}

static void respond(const Call *call, uint32_t id) {
  Buffer *out = &call->connection->output;
  pack_array(out, 4);
  pack_int(out, RESPONSE);
  pack_int(out, id);
  if (call->error.code) {
    pack_map(out, 2);
    pack_int_field(out, "code", call->error.code);
    pack_string_field(out, "message", call->error.message);
  } else {
    pack_nil(out);
  }
  if (call->error.code || !call->result.size)
    pack_nil(out);
  else
    buffer_append(out, buffer_bytes(&call->result), call->result.size);
}

static bool is_number(Value value, double min, double max) {
  return value.type == TYPE_NUMBER && value.number >= min && value.number <= max;
}

// False when the frame is so far from a call that no reply could be addressed.
static bool handle_frame(Connection *connection, const uint8_t *cursor) {
  Value frame = msgpack_next(&cursor);
  if (frame.type != TYPE_ARRAY || frame.size < 3 || frame.size > 4) return false;
  cursor = frame.body;
  bool is_request = frame.size == 4;
  int kind = is_request ? REQUEST : NOTIFICATION;
  if (!is_number(msgpack_next(&cursor), kind, kind)) return false;
  Value id = is_request ? msgpack_next(&cursor) : (Value){.type = TYPE_NUMBER};
  if (!is_number(id, 0, UINT32_MAX)) return false;

  Value name = msgpack_next(&cursor), parameters = msgpack_next(&cursor);
  Call call = {.connection = connection, .arguments = {.type = TYPE_MAP}};
  if (parameters.type == TYPE_ARRAY && parameters.size) call.arguments = msgpack_next(&parameters.body);
  if (name.type != TYPE_STRING || parameters.type != TYPE_ARRAY || call.arguments.type != TYPE_MAP)
    fail(&call.error, ERROR_MALFORMED, "a call is a method's name and an array that holds one map");
  else
    invoke(&call, name);
  if (is_request) respond(&call, id.number);
  buffer_free(&call.result);
  return is_request || connection->state != GREETING;
}

static void serve(Connection *connection) {
  Buffer *input = &connection->input;
  while (connection->state != ENDED && !is_paused(connection)) {
    ScanResult result = msgpack_scan(&connection->scan, buffer_bytes(input), input->size, MAX_FRAME_BYTES);
    if (result == SCAN_PARTIAL) return;
    if (result != SCAN_COMPLETE || !handle_frame(connection, buffer_bytes(input))) {
      end(connection);
      return;
    }
    buffer_consume(input, connection->scan.size);
    connection->scan = SCAN_START;
    if (connection->state != ENDED) flush(connection);
  }
}

static void receive(Connection *connection) {
  ssize_t size = recv(connection->watch.fd, buffer_reserve(&connection->input, READ_BYTES), READ_BYTES, 0);
  if (size > 0)
    connection->input.size += size;
  else if (!size)
    connection->has_said_all = true;
  else if (errno != EAGAIN && errno != EINTR)
    end(connection);
}

static void ready(void *context, short events) {
  Connection *connection = context;
  flush(connection);
  if (connection->state != ENDED && events & (POLLIN | POLLHUP | POLLERR)) receive(connection);
  serve(connection);
  if (connection->has_said_all && !connection->output.size) end(connection);
  connection->watch.reads = !connection->has_said_all && !is_paused(connection);
  connection->watch.writes = connection->output.size;
}

void connection_accept(int fd) {
  Connection *connection = allocate(sizeof *connection);
  connection->watch = (Watch){.fd = fd, .reads = true, .ready = ready, .context = connection};
  connection->deadline = (Timer){.fire = destroy, .context = connection};
  connection->scan = SCAN_START;
  size_t slot = 0;
  while (slot < MAX_CONNECTIONS && connections[slot]) slot++;
  if (slot == MAX_CONNECTIONS || !watch_start(&connection->watch)) {
    destroy(connection);
    return;
  }
  connections[slot] = connection;
  timer_start(&connection->deadline, HANDSHAKE_TIMEOUT_US);
}

void connection_subscribe(Connection *connection, Topic topic) { connection->topics |= topic; }

bool rpc_has_subscriber(Topic topic) {
  for (size_t i = 0; i < MAX_CONNECTIONS; i++)
    if (connections[i] && connections[i]->topics & topic) return true;
  return false;
}

void rpc_notify(Topic topic, const char *method, Buffer *fields) {
  for (size_t i = 0; i < MAX_CONNECTIONS; i++) {
    Connection *connection = connections[i];
    if (!connection || !(connection->topics & topic)) continue;
    Buffer *out = &connection->output;
    if (out->size > DROP_ABOVE_BYTES) {
      end(connection);
    } else if (topic != TOPIC_MONITOR || !is_paused(connection)) {
      pack_array(out, 3);
      pack_int(out, NOTIFICATION);
      pack_string(out, method);
      pack_array(out, 1);
      buffer_append(out, buffer_bytes(fields), fields->size);
      // Sent from the loop, which then also resumes any calls held back by this output.
      connection->watch.writes = true;
    }
  }
  buffer_free(fields);
}
