// What both ends of a transport connection share (EN 50221 §A.4.1): its objects, and SPDUs carried in pieces.
#pragma once

#include "ci/object.h"

enum {
  T_SB = 0x80,
  T_RCV = 0x81,
  T_CREATE = 0x82,
  T_CREATE_REPLY = 0x83,
  T_DELETE = 0x84,
  T_DELETE_REPLY = 0x85,
  T_REQUEST = 0x86,
  T_ERROR = 0x88,
  T_DATA_LAST = 0xA0,
  T_DATA_MORE = 0xA1,
};
enum { DATA_AVAILABLE = 0x80, MAX_SPDU_SIZE = 0x10000 };

// SPDUs that wait to be sent, each behind its length.
typedef struct {
  Buffer queue;
  size_t left; // Of the SPDU whose sending has begun.
} Outbox;

void tpdu_write(Buffer *out, uint8_t tag, uint8_t connection, const uint8_t *data, size_t size);
// False when the outbox is full.
bool outbox_add(Outbox *outbox, Reader spdu);
// Writes the next T_data_more or T_data_last. That of an empty outbox is a poll.
void outbox_take(Outbox *outbox, Buffer *out, uint8_t connection, size_t max_size);
void outbox_clear(Outbox *outbox);
// Adds a T_data object's data to the SPDU so far; false if that makes it too long.
bool spdu_gather(Buffer *spdu, Reader data);
