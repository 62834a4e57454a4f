#include "input/fake.h"

#include "input/input.h"

static void set_key(Call *call) {
  static Keypad keypad;
  int code = int_argument(call, "code", 1, MAX_KEY_CODE);
  bool is_down = optional_bool_argument(call, "isDown", true);
  if (!call->error.code) keypad_set(&keypad, code, is_down);
}

const Method FAKE_INPUT_METHODS[] = {{"input.set", set_key}, {0}};
