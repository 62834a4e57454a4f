// The host's transport layer (EN 50221 §7.1, §A.4.1): keeps one connection open to whatever module is in a slot.
#pragma once

#include "base/loop.h"
#include "ci/device.h"
#include "ci/tpdu.h"

typedef enum { SLOT_EMPTY, SLOT_INSERTED, SLOT_READY, SLOT_ERROR } SlotState;

typedef enum {
  PHASE_EMPTY,
  PHASE_RESETTING, // Until the device says that the module is ready.
  PHASE_CREATING,  // Until C_T_C_Reply.
  PHASE_IDLE,      // Until there is something to send, or a poll is due.
  PHASE_WAITING,   // Until the response to a command.
  PHASE_FAILED,    // Until the next reset is due.
} Phase;

typedef struct {
  int slot;
  const CaDevice *device;
  void (*changed)(int slot);
  void (*received)(int slot, Reader spdu);

  Phase phase;
  Timer timer;
  int64_t retry_us, opened_at_us;
  Outbox outbox;
  Buffer incoming;
} Transport;

// Call with the first four fields set. A module that is already there is reset: it may be in the middle of anything.
void transport_start(Transport *transport);
SlotState transport_state(const Transport *transport);
void transport_reset(Transport *transport);
// Looks at the device's flags and messages.
void transport_wake(Transport *transport);
// The slot must be ready. False when too much waits to be sent.
bool transport_send(Transport *transport, Reader spdu);
