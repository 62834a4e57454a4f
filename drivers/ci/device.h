// What a board's CI hardware does, in the shape of Linux's CA device. The link layer is below this line.
#pragma once

#include "base/buffer.h"

#include <stdbool.h>

enum { MAX_SLOTS = 4 };
// As CA_CI_MODULE_PRESENT and CA_CI_MODULE_READY. A module is ready once the link's buffer size is agreed.
enum { MODULE_PRESENT = 1, MODULE_READY = 2 };
// A message is the slot's number, a transport connection's id, and one TPDU.
enum { MESSAGE_HEADER_SIZE = 2 };

typedef struct {
  // `wake` is called when a slot's flags change or it has a message, and never from inside one of these functions.
  void (*open)(void (*wake)(int slot));
  void (*reset)(int slot); // CA_RESET
  int (*flags)(int slot);  // CA_GET_SLOT_INFO
  void (*write)(const uint8_t *message, size_t size);
  // Appends the slot's next message; false if there is none.
  bool (*read)(int slot, Buffer *message);
  // The packets as they leave the slot. They last until its next call.
  const uint8_t *(*pass)(int slot, const uint8_t *packets, size_t count);
} CaDevice;
