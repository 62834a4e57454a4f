#include "ci/fake/service.h"

#include "ci/descrambling/ecm.h"

enum { CA_DESCRIPTOR = 0x09, PID_MASK = 0x1FFF, LENGTH_MASK = 0x0FFF, NO_PID = -1 };

// The command and descriptors of the programme or a stream. 0 if they are malformed.
static CaCommand read_info(Reader *body, CaCommand inherited, CaPmt *pmt) {
  Reader info = read_part(body, read_number(body, 2) & LENGTH_MASK);
  CaCommand command = info.size ? read_number(&info, 1) : inherited;
  while (info.size) {
    int tag = read_number(&info, 1);
    Reader descriptor = read_part(&info, read_number(&info, 1));
    uint16_t ca_system = read_number(&descriptor, 2), pid = read_number(&descriptor, 2) & PID_MASK;
    if (tag == CA_DESCRIPTOR && !descriptor.is_overrun && pmt->source_count < MAX_ECM_SOURCES)
      pmt->sources[pmt->source_count++] = (EcmSource){ca_system, pid};
  }
  return info.is_overrun || command > NOT_SELECTED ? 0 : command;
}

bool ca_pmt_read(Reader body, CaPmt *pmt) {
  *pmt = (CaPmt){.management = read_number(&body, 1)};
  pmt->service_id = read_number(&body, 2);
  pmt->version = read_number(&body, 1);
  Reader ahead = body;
  bool has_command = read_number(&ahead, 2) & LENGTH_MASK;
  CaCommand programme = read_info(&body, NOT_SELECTED, pmt), commands[MAX_STREAMS];
  pmt->command = programme;
  size_t count = 0;
  for (; body.size && count < MAX_STREAMS; count++) {
    read_number(&body, 1);
    pmt->pids[count] = read_number(&body, 2) & PID_MASK;
    ahead = body;
    has_command |= read_number(&ahead, 2) & LENGTH_MASK;
    commands[count] = read_info(&body, programme, pmt);
    if (commands[count] < pmt->command) pmt->command = commands[count];
  }
  if (body.is_overrun || body.size || !pmt->command || pmt->management > LIST_UPDATE) return false;
  for (size_t i = 0; i < count; i++)
    if (commands[i] == pmt->command) pmt->pids[pmt->pid_count++] = pmt->pids[i];
  // A service with no CA descriptor has nowhere to carry a command: that it is sent at all is the request.
  if (!has_command) pmt->command = OK_DESCRAMBLING;
  return true;
}

static const ControlWord *fixed_word(const Service *service, const CamSettings *settings) {
  for (size_t i = 0; i < settings->control_word_count; i++)
    if (settings->control_words[i].service_id == service->pmt.service_id) return &settings->control_words[i];
  return NULL;
}

void service_find_keys(Service *service, const CamSettings *settings) {
  const ControlWord *word = fixed_word(service, settings);
  int ecm_pid = NO_PID;
  for (size_t i = 0; !word && ecm_pid == NO_PID && i < service->pmt.source_count; i++)
    if (id_is_listed(&settings->ca_systems, service->pmt.sources[i].ca_system)) ecm_pid = service->pmt.sources[i].pid;
  if (ecm_pid != service->ecm_pid) {
    descrambler_forget_keys(service->descrambler);
    service->is_free_preview = service->lacks_cipher = false;
  }
  service->ecm_pid = ecm_pid;
  descrambler_set_pids(service->descrambler, service->pmt.pids, service->pmt.pid_count);
  for (KeyParity parity = EVEN_KEY; word && parity <= ODD_KEY; parity++)
    service->lacks_cipher = !descrambler_set_key(service->descrambler, parity, word->key, word->size);
}

CaEnable service_prospect(const Service *service, const CamSettings *settings) {
  bool has_keys = service->ecm_pid != NO_PID || fixed_word(service, settings);
  bool is_entitled = settings->is_entitled_to_all || id_is_listed(&settings->entitlements, service->pmt.service_id);
  if (!has_keys || !(is_entitled || service->is_free_preview)) return NO_ENTITLEMENT;
  return service->lacks_cipher ? TECHNICAL_REASONS : POSSIBLE;
}

bool service_take_ecm(Service *service, const CamSettings *settings, const uint8_t *packet) {
  Ecm ecm;
  if (!ecm_read(packet, &ecm)) return false;
  CaEnable before = service_prospect(service, settings);
  service->is_free_preview = ecm.is_free_preview;
  service->lacks_cipher = !ecm_give_keys(&ecm, service->descrambler);
  return service_prospect(service, settings) != before;
}
