// The fake module. module.c is its end of the transport connection, session.c its session layer, and each of the
// other parts uses resources of the host.
#pragma once

#include "ci/fake/service.h"
#include "ci/fake/settings.h"
#include "ci/tpdu.h"

typedef enum { RESOURCE_MANAGER, APPLICATION_INFO, CA_SUPPORT, DATE_TIME, MMI, RESOURCE_COUNT } Resource;
typedef enum { PAGE_NONE, PAGE_MENU, PAGE_LIST, PAGE_PIN } Page;

enum { MAX_SERVICES = 2 * MAX_SESSIONS };

typedef struct {
  enum { SESSION_CLOSED, SESSION_REQUESTED, SESSION_OPEN } state;
  uint16_t number;
} Session;

typedef struct {
  CamSettings settings;
  uint8_t connection; // 0 while there is none.
  Outbox outbox;
  Buffer incoming;
  Session sessions[RESOURCE_COUNT];
  uint8_t utc_time[5]; // As the host last told it; zeros until then.
  Page page;
  Service services[MAX_SERVICES]; // The oldest first.
  size_t service_count;
} Module;

// Forgets all but the settings.
void module_reset(Module *module);
void module_change(Module *module, const CamSettings *settings);
// Appends the response to a command TPDU; false if the command deserves none.
bool module_respond(Module *module, Reader command, Buffer *response);

// The resource that has this id, of whatever version; RESOURCE_COUNT if the module has no use for it.
Resource resource_with_id(uint32_t id);
void session_open(Module *module, Resource resource);
void session_close(Module *module, Resource resource);
void session_receive(Module *module, Reader spdu);
// Sends an APDU if the session is open, and frees its body.
void session_send(Module *module, Resource resource, uint32_t tag, Buffer *body);

void manager_receive(Module *module, Object apdu);
void application_receive(Module *module, Object apdu);
void application_announce(Module *module);
void date_time_opened(Module *module);
void date_time_receive(Module *module, Object apdu);

void access_receive(Module *module, Object apdu);
void access_announce(Module *module);
// Decides afresh what is descrambled, and tells the host of each answer that has changed.
void access_review(Module *module);
void access_descramble(Module *module, uint8_t *packets, size_t count);
void access_clear(Module *module);

void menu_enter(Module *module);
void menu_opened(Module *module);
void menu_receive(Module *module, Object apdu);
