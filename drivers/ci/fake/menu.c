// The module's dialogues, through the high-level MMI (EN 50221 §8.6.2, §8.6.5).
#include "ci/fake/module.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
  CLOSE_MMI = 0x9F8800,
  DISPLAY_CONTROL = 0x9F8801,
  DISPLAY_REPLY = 0x9F8802,
  TEXT_LAST = 0x9F8803,
  ENQ = 0x9F8807,
  ANSW = 0x9F8808,
  MENU_LAST = 0x9F8809,
  MENU_ANSW = 0x9F880B,
  MMI_LIST_LAST = 0x9F880C,
};
enum { SET_MMI_MODE = 1, HIGH_LEVEL = 1, IMMEDIATE = 0, BLIND_ANSWER = 0xFF, ANSWERED = 1 };
enum { CHOICE_STATUS = 1, CHOICE_PIN = 2 };

__attribute__((format(printf, 2, 3))) static void write_text(Buffer *out, const char *format, ...) {
  char text[2 * MAX_LABEL];
  va_list values;
  va_start(values, format);
  vsnprintf(text, sizeof text, format, values);
  va_end(values);
  write_header(out, TEXT_LAST, APDU_TAG, strlen(text));
  buffer_append(out, text, strlen(text));
}

static Buffer begin_page(Module *module, Page page, const char *subtitle, int items) {
  Buffer body = {0};
  module->page = page;
  write_number(&body, items, 1);
  write_text(&body, "%s", module->settings.name);
  write_text(&body, "%s", subtitle);
  write_text(&body, page == PAGE_MENU ? "Press OK to choose" : "Press OK to go back");
  return body;
}

static void show_menu(Module *module) {
  Buffer body = begin_page(module, PAGE_MENU, "Main menu", 2);
  write_text(&body, "Status");
  write_text(&body, "Enter PIN");
  session_send(module, MMI, MENU_LAST, &body);
}

static void show_status(Module *module) {
  const uint8_t *time = module->utc_time;
  bool knows_time = time[0] || time[1];
  Buffer body = begin_page(module, PAGE_LIST, "Status", 3 + knows_time);
  write_text(&body, "Pairing: %s", module->settings.pairing_state);
  write_text(&body, "Software: %s", module->settings.software_version);
  write_text(&body, "Region: %s", module->settings.region);
  if (knows_time) write_text(&body, "Time: %02x:%02x UTC", time[2], time[3]);
  session_send(module, MMI, MMI_LIST_LAST, &body);
}

static void ask_for_pin(Module *module) {
  static const char PROMPT[] = "Enter the module's PIN";
  Buffer body = {0};
  module->page = PAGE_PIN;
  write_number(&body, BLIND_ANSWER, 1);
  write_number(&body, strlen(module->settings.pin), 1);
  buffer_append(&body, PROMPT, strlen(PROMPT));
  session_send(module, MMI, ENQ, &body);
}

static void check_pin(Module *module, Reader answer) {
  CamSettings *settings = &module->settings;
  bool is_right =
      answer.size && answer.size == strlen(settings->pin) && !memcmp(answer.bytes, settings->pin, answer.size);
  if (is_right) {
    strcpy(settings->pairing_state, "paired");
    application_announce(module);
  }
  Buffer body = begin_page(module, PAGE_LIST, "PIN", 1);
  write_text(&body, is_right ? "PIN accepted" : "Wrong PIN");
  session_send(module, MMI, MMI_LIST_LAST, &body);
}

static void leave(Module *module) {
  Buffer body = {0};
  write_number(&body, IMMEDIATE, 1);
  session_send(module, MMI, CLOSE_MMI, &body);
  session_close(module, MMI);
}

static void choose(Module *module, int choice) {
  if (module->page == PAGE_MENU && !choice)
    leave(module);
  else if (module->page == PAGE_MENU && choice == CHOICE_STATUS)
    show_status(module);
  else if (module->page == PAGE_MENU && choice == CHOICE_PIN)
    ask_for_pin(module);
  else
    show_menu(module);
}

void menu_enter(Module *module) {
  if (module->sessions[MMI].state == SESSION_OPEN)
    show_menu(module);
  else
    session_open(module, MMI);
}

void menu_opened(Module *module) {
  Buffer body = {0};
  module->page = PAGE_NONE;
  buffer_append(&body, (uint8_t[]){SET_MMI_MODE, HIGH_LEVEL}, 2);
  session_send(module, MMI, DISPLAY_CONTROL, &body);
}

void menu_receive(Module *module, Object apdu) {
  int first = read_number(&apdu.body, 1);
  if (apdu.tag == CLOSE_MMI)
    session_close(module, MMI);
  else if (apdu.tag == MENU_ANSW)
    choose(module, first);
  else if (apdu.tag == ANSW && module->page == PAGE_PIN && first == ANSWERED)
    check_pin(module, apdu.body);
  else if (apdu.tag == ANSW || apdu.tag == DISPLAY_REPLY)
    show_menu(module);
}
