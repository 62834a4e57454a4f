#include "input/input.h"

#include "rpc/connection.h"

static uint8_t holders[MAX_KEY_CODE + 1];

void keypad_set(Keypad *keypad, int code, bool is_down) {
  if (code < 1 || code > MAX_KEY_CODE || keypad->is_down[code] == is_down) return;
  keypad->is_down[code] = is_down;
  holders[code] += is_down ? 1 : -1;
  if (holders[code] != (is_down ? 1 : 0)) return;
  Buffer fields = {0};
  pack_map(&fields, 2);
  pack_int_field(&fields, "code", code);
  pack_string(&fields, "isDown");
  pack_bool(&fields, is_down);
  rpc_notify(TOPIC_EVENTS, "input.key", &fields);
}

void keypad_release_all(Keypad *keypad) {
  for (int code = 1; code <= MAX_KEY_CODE; code++) keypad_set(keypad, code, false);
}
