// Remote controls and keyboards. A back end keeps a Keypad for each device, and says what its keys do.
#pragma once

#include <stdbool.h>

enum { MAX_KEY_CODE = 0x2ff }; // Codes are those of linux/input-event-codes.h.

// Starts zeroed.
typedef struct {
  bool is_down[MAX_KEY_CODE + 1];
} Keypad;

// Only a change is reported, and a key that is down on several keypads is down until the last lets go.
void keypad_set(Keypad *keypad, int code, bool is_down);
// For a device that has gone.
void keypad_release_all(Keypad *keypad);
