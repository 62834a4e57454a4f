// The module's session layer (EN 50221 §7.2).
#include "ci/fake/module.h"

enum { SESSION_NUMBER = 0x90, OPEN_REQUEST = 0x91, OPEN_RESPONSE = 0x92, CLOSE_REQUEST = 0x95, CLOSE_RESPONSE = 0x96 };
enum { STATUS_OK = 0, STATUS_NOT_ALLOCATED = 0xF0, VERSION_BITS = 6 };

static const struct {
  uint32_t id;
  void (*receive)(Module *module, Object apdu);
  void (*opened)(Module *module);
} RESOURCES[] = {
    [RESOURCE_MANAGER] = {0x00010041, manager_receive, NULL},
    [APPLICATION_INFO] = {0x00020041, application_receive, NULL},
    [CA_SUPPORT] = {0x00030041, access_receive, NULL},
    [DATE_TIME] = {0x00240041, date_time_receive, date_time_opened},
    [MMI] = {0x00400041, menu_receive, menu_opened},
};

Resource resource_with_id(uint32_t id) {
  Resource resource = 0;
  while (resource < RESOURCE_COUNT && RESOURCES[resource].id >> VERSION_BITS != id >> VERSION_BITS) resource++;
  return resource;
}

static Resource resource_in_session(const Module *module, uint16_t number) {
  Resource resource = 0;
  for (; resource < RESOURCE_COUNT; resource++)
    if (module->sessions[resource].state == SESSION_OPEN && module->sessions[resource].number == number) break;
  return resource;
}

// The fields of every SPDU that a module sends fit in one number.
static void send_spdu(Module *module, uint8_t tag, uint32_t fields, size_t size, Reader apdu) {
  Buffer spdu = {0};
  write_header(&spdu, tag, SHORT_TAG, size);
  write_number(&spdu, fields, size);
  buffer_append(&spdu, apdu.bytes, apdu.size);
  outbox_add(&module->outbox, reader_of(&spdu));
  buffer_free(&spdu);
}

void session_open(Module *module, Resource resource) {
  if (module->sessions[resource].state != SESSION_CLOSED) return;
  module->sessions[resource].state = SESSION_REQUESTED;
  send_spdu(module, OPEN_REQUEST, RESOURCES[resource].id, 4, (Reader){0});
}

void session_close(Module *module, Resource resource) {
  module->sessions[resource].state = SESSION_CLOSED;
  send_spdu(module, CLOSE_REQUEST, module->sessions[resource].number, 2, (Reader){0});
}

void session_send(Module *module, Resource resource, uint32_t tag, Buffer *body) {
  Buffer apdu = {0};
  size_t missing = module->settings.fault == FAULT_MALFORMED;
  write_header(&apdu, tag, APDU_TAG, body->size + missing);
  buffer_append(&apdu, reader_of(body).bytes, body->size);
  if (module->sessions[resource].state == SESSION_OPEN)
    send_spdu(module, SESSION_NUMBER, module->sessions[resource].number, 2, reader_of(&apdu));
  buffer_free(&apdu);
  buffer_free(body);
}

static void take_open_response(Module *module, Reader fields) {
  bool is_open = read_number(&fields, 1) == STATUS_OK;
  Resource resource = resource_with_id(read_number(&fields, 4));
  uint16_t number = read_number(&fields, 2);
  if (fields.is_overrun || resource == RESOURCE_COUNT || module->sessions[resource].state != SESSION_REQUESTED) return;
  module->sessions[resource] = (Session){is_open ? SESSION_OPEN : SESSION_CLOSED, number};
  if (is_open && RESOURCES[resource].opened) RESOURCES[resource].opened(module);
}

static void take_close_request(Module *module, uint16_t number) {
  Resource resource = resource_in_session(module, number);
  if (resource != RESOURCE_COUNT) module->sessions[resource].state = SESSION_CLOSED;
  if (resource == CA_SUPPORT) access_clear(module);
  uint32_t status = resource == RESOURCE_COUNT ? STATUS_NOT_ALLOCATED : STATUS_OK;
  send_spdu(module, CLOSE_RESPONSE, status << 16 | number, 3, (Reader){0});
}

static void take_apdus(Module *module, uint16_t number, Reader apdus) {
  while (apdus.size) {
    Resource resource = resource_in_session(module, number);
    Object apdu = read_object(&apdus, APDU_TAG);
    if (resource != RESOURCE_COUNT && !apdus.is_overrun) RESOURCES[resource].receive(module, apdu);
  }
}

void session_receive(Module *module, Reader spdu) {
  Object header = read_object(&spdu, SHORT_TAG);
  if (header.tag == OPEN_RESPONSE) take_open_response(module, header.body);
  if (header.body.size != 2) return;
  uint16_t number = read_number(&header.body, 2);
  if (header.tag == CLOSE_REQUEST) take_close_request(module, number);
  if (header.tag == SESSION_NUMBER) take_apdus(module, number, spdu);
}
