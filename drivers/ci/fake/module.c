#include "ci/fake/module.h"

#include <string.h>

// Small, so that a menu takes more than one T_data object.
enum { MAX_PIECE_SIZE = 96 };

void module_reset(Module *module) {
  access_clear(module);
  outbox_clear(&module->outbox);
  buffer_free(&module->incoming);
  *module = (Module){.settings = module->settings};
}

void module_change(Module *module, const CamSettings *settings) {
  CamSettings before = module->settings;
  module->settings = *settings;
  application_announce(module);
  if (before.ca_systems.count != settings->ca_systems.count ||
      memcmp(before.ca_systems.ids, settings->ca_systems.ids, sizeof before.ca_systems.ids))
    access_announce(module);
  access_review(module);
}

static void take_data(Module *module, Object object) {
  bool fits = spdu_gather(&module->incoming, object.body);
  if (fits && object.tag == T_DATA_MORE) return;
  if (fits && module->incoming.size) session_receive(module, reader_of(&module->incoming));
  module->incoming.size = 0;
}

bool module_respond(Module *module, Reader command, Buffer *response) {
  Object object = read_object(&command, SHORT_TAG);
  uint8_t connection = read_number(&object.body, 1);
  if (!connection || (object.tag != T_CREATE && connection != module->connection)) return false;
  switch (object.tag) {
  case T_CREATE:
    module_reset(module);
    module->connection = connection;
    session_open(module, RESOURCE_MANAGER);
    tpdu_write(response, T_CREATE_REPLY, connection, NULL, 0);
    break;
  case T_DELETE:
    module_reset(module);
    tpdu_write(response, T_DELETE_REPLY, connection, NULL, 0);
    break;
  case T_RCV: outbox_take(&module->outbox, response, connection, MAX_PIECE_SIZE); break;
  case T_DATA_MORE:
  case T_DATA_LAST: take_data(module, object); break;
  default: return false;
  }
  tpdu_write(response, T_SB, connection, &(uint8_t){module->outbox.queue.size ? DATA_AVAILABLE : 0}, 1);
  return true;
}
