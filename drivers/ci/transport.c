#include "ci/transport.h"

#include "base/clock.h"

// §A.4.1.12 wants a poll at least every 100 ms, and gives a module 300 ms to respond.
#define POLL_US (50 * MILLISECOND_US)
#define RESPONSE_US (300 * MILLISECOND_US)
// Real modules take seconds to boot.
#define RESET_US (15 * SECOND_US)
#define FIRST_RETRY_US (250 * MILLISECOND_US)
#define LAST_RETRY_US (4 * SECOND_US)

enum { CONNECTION = 1, MAX_PIECE_SIZE = 1024, NO_CONNECTION_FREE = 1 };

SlotState transport_state(const Transport *transport) {
  static const SlotState STATES[] = {
      [PHASE_EMPTY] = SLOT_EMPTY, [PHASE_RESETTING] = SLOT_INSERTED, [PHASE_CREATING] = SLOT_INSERTED,
      [PHASE_IDLE] = SLOT_READY,  [PHASE_WAITING] = SLOT_READY,      [PHASE_FAILED] = SLOT_ERROR};
  return STATES[transport->phase];
}

static void enter(Transport *transport, Phase phase) {
  const int64_t limits_us[] = {[PHASE_RESETTING] = RESET_US,
                               [PHASE_CREATING] = RESPONSE_US,
                               [PHASE_IDLE] = POLL_US,
                               [PHASE_WAITING] = RESPONSE_US,
                               [PHASE_FAILED] = transport->retry_us};
  SlotState before = transport_state(transport);
  transport->phase = phase;
  if (phase == PHASE_EMPTY)
    timer_stop(&transport->timer);
  else
    timer_start(&transport->timer, limits_us[phase]);
  if (transport_state(transport) == before) return;
  outbox_clear(&transport->outbox);
  buffer_free(&transport->incoming);
  transport->opened_at_us = now_us();
  transport->changed(transport->slot);
}

static void command(Transport *transport, uint8_t tag) {
  Buffer message = {0};
  buffer_append(&message, (uint8_t[]){transport->slot, CONNECTION}, MESSAGE_HEADER_SIZE);
  if (tag == T_DATA_LAST)
    outbox_take(&transport->outbox, &message, CONNECTION, MAX_PIECE_SIZE);
  else
    tpdu_write(&message, tag, CONNECTION, &(uint8_t){NO_CONNECTION_FREE}, tag == T_ERROR);
  transport->device->write(buffer_bytes(&message), message.size);
  buffer_free(&message);
}

static void ask(Transport *transport, uint8_t tag) {
  enter(transport, tag == T_CREATE ? PHASE_CREATING : PHASE_WAITING);
  command(transport, tag);
}

// A module that keeps failing is reset ever more seldom.
static void give_up(Transport *transport, uint8_t farewell) {
  bool was_open = transport_state(transport) == SLOT_READY;
  if (was_open) command(transport, farewell);
  if (!transport->retry_us || (was_open && now_us() - transport->opened_at_us > LAST_RETRY_US))
    transport->retry_us = FIRST_RETRY_US;
  else if (transport->retry_us < LAST_RETRY_US)
    transport->retry_us *= 2;
  enter(transport, PHASE_FAILED);
}

// A response is at most one object and then the status (§A.4.1.2). With no other, the status stands as the object.
static bool read_response(Reader message, Object *object, bool *has_data) {
  read_number(&message, 1);
  bool is_ours = read_number(&message, 1) == CONNECTION;
  *object = read_object(&message, SHORT_TAG);
  Object status = object->tag == T_SB ? *object : read_object(&message, SHORT_TAG);
  is_ours &= read_number(&object->body, 1) == CONNECTION && read_number(&status.body, 1) == CONNECTION;
  *has_data = read_number(&status.body, 1) & DATA_AVAILABLE;
  return is_ours && status.tag == T_SB && !status.body.is_overrun && !status.body.size && !message.size;
}

static bool take_object(Transport *transport, Object object) {
  if (transport->phase == PHASE_CREATING) return object.tag == T_CREATE_REPLY;
  if (object.tag != T_DATA_LAST && object.tag != T_DATA_MORE) return object.tag == T_SB || object.tag == T_REQUEST;
  if (!spdu_gather(&transport->incoming, object.body)) return false;
  if (object.tag == T_DATA_LAST && transport->incoming.size) {
    transport->received(transport->slot, reader_of(&transport->incoming));
    transport->incoming.size = 0;
  }
  return true;
}

static void take_response(Transport *transport, Reader message) {
  Object object;
  bool has_data;
  if (!read_response(message, &object, &has_data))
    give_up(transport, T_DELETE);
  else if (!take_object(transport, object))
    give_up(transport, object.tag == T_DELETE ? T_DELETE_REPLY : T_DELETE);
  else if (object.tag == T_REQUEST)
    ask(transport, T_ERROR);
  else if (has_data)
    ask(transport, T_RCV);
  else if (transport->outbox.queue.size)
    ask(transport, T_DATA_LAST);
  else
    enter(transport, PHASE_IDLE);
}

void transport_reset(Transport *transport) {
  if (!(transport->device->flags(transport->slot) & MODULE_PRESENT)) return;
  transport->device->reset(transport->slot);
  enter(transport, PHASE_RESETTING);
}

void transport_wake(Transport *transport) {
  int flags = transport->device->flags(transport->slot);
  if (!(flags & MODULE_PRESENT)) {
    transport->retry_us = 0;
    enter(transport, PHASE_EMPTY);
  } else if (transport->phase == PHASE_EMPTY) {
    transport_reset(transport);
  } else if (transport->phase == PHASE_RESETTING && flags & MODULE_READY) {
    ask(transport, T_CREATE);
  }
  Buffer message = {0};
  for (; transport->device->read(transport->slot, &message); message.size = 0)
    if (transport->phase == PHASE_CREATING || transport->phase == PHASE_WAITING)
      take_response(transport, reader_of(&message));
  buffer_free(&message);
}

static void time_is_up(void *context) {
  Transport *transport = context;
  if (transport->phase == PHASE_IDLE)
    ask(transport, T_DATA_LAST);
  else if (transport->phase == PHASE_FAILED)
    transport_reset(transport);
  else
    give_up(transport, T_DELETE);
}

void transport_start(Transport *transport) {
  transport->timer = (Timer){.fire = time_is_up, .context = transport};
  transport_reset(transport);
}

bool transport_send(Transport *transport, Reader spdu) {
  if (!outbox_add(&transport->outbox, spdu)) return false;
  if (transport->phase == PHASE_IDLE) ask(transport, T_DATA_LAST);
  return true;
}
