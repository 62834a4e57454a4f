// How the module introduces itself: resource manager (EN 50221 §8.4.1), application information (§8.4.2) and
// date-time (§8.5.2).
#include "ci/fake/module.h"

#include <stdio.h>
#include <string.h>

enum {
  PROFILE_ENQ = 0x9F8010,
  PROFILE = 0x9F8011,
  PROFILE_CHANGE = 0x9F8012,
  APPLICATION_INFO_ENQ = 0x9F8020,
  APPLICATION_INFO_REPLY = 0x9F8021,
  ENTER_MENU = 0x9F8022,
  DATE_TIME_ENQ = 0x9F8440,
  DATE_TIME_REPLY = 0x9F8441,
};
enum { CONDITIONAL_ACCESS = 1, NO_MANUFACTURER = 0, TIME_INTERVAL_S = 60 };

void manager_receive(Module *module, Object apdu) {
  if (apdu.tag == PROFILE_ENQ) session_send(module, RESOURCE_MANAGER, PROFILE, &(Buffer){0});
  if (apdu.tag == PROFILE_CHANGE) session_send(module, RESOURCE_MANAGER, PROFILE_ENQ, &(Buffer){0});
  while (apdu.tag == PROFILE && apdu.body.size) {
    Resource resource = resource_with_id(read_number(&apdu.body, 4));
    if (resource != RESOURCE_COUNT && resource != MMI) session_open(module, resource);
  }
}

// No object of the standard carries more than a name, so the rest follows that in the menu string.
void application_announce(Module *module) {
  const CamSettings *settings = &module->settings;
  char text[256];
  int size = snprintf(text, sizeof text, "%s; version=%s; sessions=%d; region=%s; pairing=%s", settings->name,
                      settings->software_version, settings->sessions, settings->region, settings->pairing_state);
  Buffer body = {0};
  write_number(&body, CONDITIONAL_ACCESS, 1);
  write_number(&body, NO_MANUFACTURER, 4);
  write_number(&body, size, 1);
  buffer_append(&body, text, size);
  session_send(module, APPLICATION_INFO, APPLICATION_INFO_REPLY, &body);
}

void application_receive(Module *module, Object apdu) {
  if (apdu.tag == APPLICATION_INFO_ENQ) application_announce(module);
  if (apdu.tag == ENTER_MENU) menu_enter(module);
}

void date_time_opened(Module *module) {
  Buffer body = {0};
  write_number(&body, TIME_INTERVAL_S, 1);
  session_send(module, DATE_TIME, DATE_TIME_ENQ, &body);
}

void date_time_receive(Module *module, Object apdu) {
  if (apdu.tag == DATE_TIME_REPLY && apdu.body.size >= sizeof module->utc_time)
    memcpy(module->utc_time, apdu.body.bytes, sizeof module->utc_time);
}
