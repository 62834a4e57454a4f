#include "ci/fake/methods.h"

#include "ci/descrambling/ecm.h"
#include "ci/fake/bay.h"
#include "ci/fake/pcap.h"
#include "ci/hex.h"
#include "ci/link.h"
#include "ci/slot.h"

#include <stdlib.h>
#include <string.h>

static const CamSettings DEFAULTS = {
    .name = "Yagi Test CAM",
    .software_version = "1.0",
    .region = "GB",
    .pairing_state = "paired",
    .pin = "1234",
    .ca_systems = {{TEST_CA_SYSTEM_ID}, 1},
    .is_entitled_to_all = true,
    .sessions = 2,
    .buffer_size = 128,
};

static void read_label(Call *call, const char *name, char *label, size_t capacity) {
  if (!has_argument(call, name)) return;
  string_argument(call, name, label, capacity);
  for (; *label; label++)
    if (*label < ' ' || *label > '~' || *label == ';')
      fail(&call->error, ERROR_INVALID_ARGUMENT, "%s must be ASCII text with no \";\"", name);
}

static void read_ids(Call *call, const char *name, size_t most, IdList *list) {
  if (!has_argument(call, name)) return;
  Value ids = argument(call, name, TYPE_ARRAY);
  if (ids.size > most) fail(&call->error, ERROR_LIMIT, "%s holds at most %zu ids", name, most);
  *list = (IdList){0};
  while (!call->error.code && list->count < ids.size)
    list->ids[list->count++] = checked_int(call, name, msgpack_next(&ids.body), 0, UINT16_MAX);
}

// The key of a map is a number, or as JSON has it, a string of digits.
static uint16_t service_id_of(Call *call, Value key) {
  if (key.type == TYPE_STRING && key.size) {
    Value digits = key;
    key = (Value){.type = TYPE_NUMBER};
    for (size_t i = 0; i < digits.size; i++) {
      if (digits.body[i] < '0' || digits.body[i] > '9') key.type = TYPE_NIL;
      key.number = 10 * key.number + digits.body[i] - '0';
    }
  }
  return checked_int(call, "a service id in controlWords", key, 0, UINT16_MAX);
}

static void read_control_words(Call *call, CamSettings *settings) {
  if (!has_argument(call, "controlWords")) return;
  Value words = argument(call, "controlWords", TYPE_MAP);
  if (words.size > MAX_SERVICE_IDS) fail(&call->error, ERROR_LIMIT, "controlWords holds at most %d", MAX_SERVICE_IDS);
  for (settings->control_word_count = 0; !call->error.code && settings->control_word_count < words.size;) {
    ControlWord *word = &settings->control_words[settings->control_word_count++];
    word->service_id = service_id_of(call, msgpack_next(&words.body));
    Buffer key = {0};
    if (hex_read(msgpack_next(&words.body), &key) && (key.size == CISSA_KEY_SIZE || key.size == CSA2_KEY_SIZE))
      memcpy(word->key, buffer_bytes(&key), word->size = key.size);
    else
      fail(&call->error, ERROR_INVALID_ARGUMENT, "a control word must be 32 hex digits for DVB-CISSA, or 16 for CSA2");
    buffer_free(&key);
  }
}

static void read_settings(Call *call, CamSettings *settings) {
  static const char *const FAULTS[] = {"none", "mute", "slow", "pulled", "malformed", "malformed-transport", NULL};
  read_label(call, "name", settings->name, sizeof settings->name);
  read_label(call, "softwareVersion", settings->software_version, sizeof settings->software_version);
  read_label(call, "region", settings->region, sizeof settings->region);
  read_label(call, "pairingState", settings->pairing_state, sizeof settings->pairing_state);
  read_label(call, "pin", settings->pin, sizeof settings->pin);
  read_ids(call, "caSystemIds", MAX_CA_SYSTEMS, &settings->ca_systems);
  if (has_argument(call, "entitlements"))
    settings->is_entitled_to_all = msgpack_equals(msgpack_field(call->arguments, "entitlements"), "all");
  if (!settings->is_entitled_to_all) read_ids(call, "entitlements", MAX_SERVICE_IDS, &settings->entitlements);
  read_control_words(call, settings);
  settings->sessions = optional_int_argument(call, "sessions", 1, MAX_SESSIONS, settings->sessions);
  settings->buffer_size =
      optional_int_argument(call, "bufferBytes", MIN_LINK_BUFFER, MAX_LINK_BUFFER, settings->buffer_size);
  if (has_argument(call, "fault")) settings->fault = choice_argument(call, "fault", FAULTS);
}

static void insert(Call *call) {
  int slot = device_argument(call, "slot", slot_count());
  CamSettings settings = DEFAULTS;
  read_settings(call, &settings);
  if (!call->error.code) bay_insert(slot, &settings);
}

static void change(Call *call) {
  int slot = device_argument(call, "slot", slot_count());
  if (!bay_settings(slot)) fail(&call->error, ERROR_NOT_FOUND, "there is no module in slot %d", slot);
  if (call->error.code) return;
  CamSettings settings = *bay_settings(slot);
  read_settings(call, &settings);
  if (!call->error.code) bay_change(slot, &settings);
}

static void pull(Call *call) {
  int slot = device_argument(call, "slot", slot_count());
  if (!call->error.code) bay_remove(slot);
}

static void plug(Call *call) {
  static CamSettings *pulled[MAX_SLOTS];
  int slot = device_argument(call, "slot", slot_count());
  bool is_present = optional_bool_argument(call, "present", true);
  if (!bay_settings(slot) && !pulled[slot]) fail(&call->error, ERROR_NOT_FOUND, "there is no module in slot %d", slot);
  if (call->error.code) return;
  if (is_present) {
    if (!bay_settings(slot)) bay_insert(slot, pulled[slot]);
    free(pulled[slot]);
    pulled[slot] = NULL;
  } else if (bay_settings(slot)) {
    if (!pulled[slot]) pulled[slot] = allocate(sizeof *pulled[slot]);
    *pulled[slot] = *bay_settings(slot);
    bay_remove(slot);
  }
}

static void keep_log(Call *call) {
  int slot = device_argument(call, "slot", slot_count());
  char path[PATH_MAX];
  bool has_path = has_argument(call, "path");
  if (has_path) string_argument(call, "path", path, sizeof path);
  FILE *log = has_path && !call->error.code ? pcap_open(path, &call->error) : NULL;
  if (!call->error.code) bay_log(slot, log);
}

const Method CAM_METHODS[] = {{"cam.insert", insert}, {"cam.set", change},   {"cam.remove", pull},
                              {"cam.plug", plug},     {"cam.log", keep_log}, {0}};
