#include "ci/fake/bay.h"

#include "base/clock.h"
#include "base/loop.h"
#include "base/packet.h"
#include "ci/fake/module.h"
#include "ci/fake/pcap.h"
#include "ci/link.h"

#include <stdlib.h>

// Longer than a host waits.
#define SLOW_US (400 * MILLISECOND_US)

enum { HOST_BUFFER_SIZE = 256 };

typedef struct {
  Module *module;
  size_t buffer_size; // 0 until it is agreed.
  Timer turn;         // When the module next speaks.
  Reassembly command, response;
  Buffer unsent, packets;
  bool is_readable;
  FILE *log;
} Bay;

static Bay bays[MAX_SLOTS];
static void (*wake)(int slot);

static void log_number(Bay *bay, PcapEvent event, uint32_t number, size_t size) {
  Buffer bytes = {0};
  write_number(&bytes, number, size);
  pcap_write(bay->log, event, reader_of(&bytes));
  buffer_free(&bytes);
}

// Takes a TPDU across the link. True if it arrives whole.
static bool carry(Bay *bay, PcapEvent direction, uint8_t connection, Reader tpdu) {
  Reassembly *far_end = direction == PCAP_TO_HOST ? &bay->response : &bay->command;
  Buffer lpdu = {0};
  LinkResult result = LINK_PARTIAL;
  while (result == LINK_PARTIAL) {
    link_fragment(&tpdu, connection, bay->buffer_size, &lpdu);
    pcap_write(bay->log, direction, reader_of(&lpdu));
    result = link_reassemble(far_end, reader_of(&lpdu), bay->buffer_size);
  }
  buffer_free(&lpdu);
  return result == LINK_COMPLETE;
}

// §A.2.2.1.1: the module offers a size, and the host answers with one that both can hold.
static void agree_buffer_size(Bay *bay) {
  size_t offered = bay->module->settings.buffer_size;
  bay->buffer_size = offered < HOST_BUFFER_SIZE ? offered : HOST_BUFFER_SIZE;
  log_number(bay, PCAP_TO_HOST, offered, 2);
  log_number(bay, PCAP_TO_MODULE, bay->buffer_size, 2);
}

static void pull_out_mid_message(Bay *bay) {
  enum { FIRST_HALF = 4 };
  Reader tpdu = reader_of(&bay->unsent);
  Buffer lpdu = {0};
  link_fragment(&tpdu, bay->command.connection, FIRST_HALF, &lpdu);
  pcap_write(bay->log, PCAP_TO_HOST, reader_of(&lpdu));
  link_reassemble(&bay->response, reader_of(&lpdu), bay->buffer_size);
  buffer_free(&lpdu);
  bay_remove(bay - bays);
}

static void speak(void *context) {
  Bay *bay = context;
  Fault fault = bay->module->settings.fault;
  if (!bay->buffer_size)
    agree_buffer_size(bay);
  else if (fault == FAULT_PULLED)
    pull_out_mid_message(bay);
  else if (fault != FAULT_MUTE) {
    if (fault == FAULT_MALFORMED_TRANSPORT) bay->unsent.size--;
    bay->is_readable = carry(bay, PCAP_TO_HOST, bay->command.connection, reader_of(&bay->unsent));
  }
  wake(bay - bays);
}

static void drop_link(Bay *bay) {
  timer_stop(&bay->turn);
  bay->buffer_size = 0;
  bay->is_readable = bay->command.is_partial = bay->response.is_partial = false;
  module_reset(bay->module);
}

static void open_device(void (*wake_slot)(int slot)) {
  wake = wake_slot;
  for (int i = 0; i < MAX_SLOTS; i++) bays[i].turn = (Timer){.fire = speak, .context = &bays[i]};
}

static void reset(int slot) {
  drop_link(&bays[slot]);
  timer_start(&bays[slot].turn, 0);
}

static int flags(int slot) {
  return (bays[slot].module ? MODULE_PRESENT : 0) | (bays[slot].buffer_size ? MODULE_READY : 0);
}

static void write_message(const uint8_t *message, size_t size) {
  Bay *bay = &bays[message[0]];
  Reader tpdu = {.bytes = message + MESSAGE_HEADER_SIZE, .size = size - MESSAGE_HEADER_SIZE};
  if (!bay->buffer_size || !carry(bay, PCAP_TO_MODULE, message[1], tpdu)) return;
  timer_stop(&bay->turn);
  bay->unsent.size = 0;
  if (module_respond(bay->module, reader_of(&bay->command.tpdu), &bay->unsent))
    timer_start(&bay->turn, bay->module->settings.fault == FAULT_SLOW ? SLOW_US : 0);
}

static bool read_message(int slot, Buffer *message) {
  Bay *bay = &bays[slot];
  if (!bay->is_readable) return false;
  bay->is_readable = false;
  buffer_append(message, (uint8_t[]){slot, bay->response.connection}, MESSAGE_HEADER_SIZE);
  buffer_append(message, buffer_bytes(&bay->response.tpdu), bay->response.tpdu.size);
  return true;
}

static const uint8_t *pass(int slot, const uint8_t *packets, size_t count) {
  Bay *bay = &bays[slot];
  if (!count || !bay->module->service_count) return packets;
  // Other tuners on this multiplex are given the same bytes.
  bay->packets.size = 0;
  buffer_append(&bay->packets, packets, count * PACKET_SIZE);
  access_descramble(bay->module, buffer_bytes(&bay->packets), count);
  return buffer_bytes(&bay->packets);
}

const CaDevice FAKE_CA_DEVICE = {open_device, reset, flags, write_message, read_message, pass};

const CamSettings *bay_settings(int slot) { return bays[slot].module ? &bays[slot].module->settings : NULL; }

void bay_insert(int slot, const CamSettings *settings) {
  Bay *bay = &bays[slot];
  bay_remove(slot);
  bay->module = allocate(sizeof *bay->module);
  bay->module->settings = *settings;
  log_number(bay, PCAP_HARDWARE, PCAP_MODULE_IN, 1);
  wake(slot);
}

void bay_change(int slot, const CamSettings *settings) { module_change(bays[slot].module, settings); }

void bay_remove(int slot) {
  Bay *bay = &bays[slot];
  if (!bay->module) return;
  drop_link(bay);
  free(bay->module);
  bay->module = NULL;
  log_number(bay, PCAP_HARDWARE, PCAP_MODULE_OUT, 1);
  wake(slot);
}

void bay_log(int slot, FILE *log) {
  if (bays[slot].log) fclose(bays[slot].log);
  bays[slot].log = log;
}
