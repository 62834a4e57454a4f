// What a fake module is made to be.
#pragma once

#include "ci/descrambling/descrambler.h"

enum { MAX_LABEL = 40, MAX_PIN = 8, MAX_CA_SYSTEMS = 16, MAX_SESSIONS = 16, MAX_SERVICE_IDS = 256 };

typedef enum { FAULT_NONE, FAULT_MUTE, FAULT_SLOW, FAULT_PULLED, FAULT_MALFORMED, FAULT_MALFORMED_TRANSPORT } Fault;

typedef struct {
  uint16_t ids[MAX_SERVICE_IDS];
  size_t count;
} IdList;

typedef struct {
  uint16_t service_id;
  uint8_t key[MAX_KEY_SIZE], size;
} ControlWord;

typedef struct {
  char name[MAX_LABEL + 1], software_version[MAX_LABEL + 1], region[MAX_LABEL + 1], pairing_state[MAX_LABEL + 1];
  char pin[MAX_PIN + 1];
  IdList ca_systems, entitlements;
  bool is_entitled_to_all;
  int sessions, buffer_size;
  ControlWord control_words[MAX_SERVICE_IDS];
  size_t control_word_count;
  Fault fault;
} CamSettings;

static inline bool id_is_listed(const IdList *list, uint16_t id) {
  for (size_t i = 0; i < list->count; i++)
    if (list->ids[i] == id) return true;
  return false;
}
