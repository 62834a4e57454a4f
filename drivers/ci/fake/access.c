// Conditional access support (EN 50221 §8.4.3): which services the module descrambles, and what it tells the host.
#include "base/packet.h"
#include "ci/fake/module.h"

enum { CA_INFO_ENQ = 0x9F8030, CA_INFO = 0x9F8031, CA_PMT = 0x9F8032, CA_PMT_REPLY = 0x9F8033 };
enum { CA_ENABLE_FLAG = 0x80, RESERVED_PID_BITS = 0xE000 };
// Wireshark takes a reply of under 8 bytes for malformed. Table 26 lets a stream be named again.
enum { MIN_REPLY_STREAMS = 2 };

void access_announce(Module *module) {
  const IdList *systems = &module->settings.ca_systems;
  Buffer body = {0};
  for (size_t i = 0; i < systems->count; i++) write_number(&body, systems->ids[i], 2);
  session_send(module, CA_SUPPORT, CA_INFO, &body);
}

static void reply(Module *module, const CaPmt *pmt, CaEnable answer) {
  Buffer body = {0};
  write_number(&body, pmt->service_id, 2);
  write_number(&body, pmt->version, 1);
  write_number(&body, CA_ENABLE_FLAG | answer, 1);
  for (size_t i = 0; i < pmt->pid_count || i < MIN_REPLY_STREAMS; i++) {
    write_number(&body, RESERVED_PID_BITS | (pmt->pid_count ? pmt->pids[i % pmt->pid_count] : NULL_PID), 2);
    write_number(&body, CA_ENABLE_FLAG | answer, 1);
  }
  session_send(module, CA_SUPPORT, CA_PMT_REPLY, &body);
}

static Service *find(Module *module, uint16_t service_id) {
  for (size_t i = 0; i < module->service_count; i++)
    if (module->services[i].pmt.service_id == service_id) return &module->services[i];
  return NULL;
}

// A service that is being descrambled keeps its session. The others take what is left, the oldest first.
static void share_sessions(Module *module, const Service *asked) {
  CaEnable prospects[MAX_SERVICES];
  bool has_session[MAX_SERVICES] = {0};
  int spare = module->settings.sessions;
  for (size_t i = 0; i < module->service_count; i++) {
    const Service *service = &module->services[i];
    prospects[i] = service_prospect(service, &module->settings);
    has_session[i] = prospects[i] == POSSIBLE && service->answer == POSSIBLE && !service->is_unlisted && spare-- > 0;
  }
  for (size_t i = 0; i < module->service_count; i++) {
    Service *service = &module->services[i];
    if (service->is_unlisted) continue;
    CaEnable answer = prospects[i] != POSSIBLE        ? prospects[i]
                      : has_session[i] || spare-- > 0 ? POSSIBLE
                                                      : TECHNICAL_REASONS;
    if (answer != service->answer || service == asked) reply(module, &service->pmt, answer);
    service->answer = answer;
  }
}

void access_review(Module *module) {
  for (size_t i = 0; i < module->service_count; i++) service_find_keys(&module->services[i], &module->settings);
  share_sessions(module, NULL);
}

static void drop(Module *module, Service *service) {
  descrambler_free(service->descrambler);
  for (module->service_count--; service < &module->services[module->service_count]; service++) *service = service[1];
}

void access_clear(Module *module) {
  while (module->service_count) drop(module, &module->services[module->service_count - 1]);
}

static void answer_query(Module *module, const CaPmt *pmt) {
  const Service *known = find(module, pmt->service_id);
  Service trial = {.pmt = *pmt, .descrambler = descrambler_new()};
  service_find_keys(&trial, &module->settings);
  trial.is_free_preview = known && known->is_free_preview;
  CaEnable answer = service_prospect(&trial, &module->settings);
  descrambler_free(trial.descrambler);
  int spare = module->settings.sessions;
  for (const Service *other = module->services; other < &module->services[module->service_count]; other++)
    spare -= other != known && other->answer == POSSIBLE && !other->is_unlisted;
  reply(module, pmt, answer == POSSIBLE && spare <= 0 ? TECHNICAL_REASONS : answer);
}

static Service *select_service(Module *module, const CaPmt *pmt) {
  Service *service = find(module, pmt->service_id);
  if (!service && module->service_count == MAX_SERVICES) {
    reply(module, pmt, TECHNICAL_REASONS);
    return NULL;
  }
  if (!service) {
    service = &module->services[module->service_count++];
    *service = (Service){.descrambler = descrambler_new()};
  }
  service->pmt = *pmt;
  service_find_keys(service, &module->settings);
  return service;
}

// A service that is in both the old list and the new plays on without a gap.
static void take_ca_pmt(Module *module, const CaPmt *pmt) {
  bool begins_list = pmt->management == LIST_FIRST || pmt->management == LIST_ONLY;
  bool ends_list = pmt->management != LIST_FIRST && pmt->management != LIST_MORE;
  for (size_t i = module->service_count; i--;) {
    Service *service = &module->services[i];
    bool is_named = service->pmt.service_id == pmt->service_id;
    service->is_unlisted = !is_named && (begins_list || service->is_unlisted);
    if (is_named ? pmt->command == NOT_SELECTED : ends_list && service->is_unlisted) drop(module, service);
  }
  if (pmt->command == QUERY || pmt->command == OK_MMI) answer_query(module, pmt);
  share_sessions(module, pmt->command == OK_DESCRAMBLING ? select_service(module, pmt) : NULL);
}

void access_receive(Module *module, Object apdu) {
  CaPmt pmt;
  if (apdu.tag == CA_INFO_ENQ) access_announce(module);
  if (apdu.tag == CA_PMT && ca_pmt_read(apdu.body, &pmt)) take_ca_pmt(module, &pmt);
}

void access_descramble(Module *module, uint8_t *packets, size_t count) {
  for (uint8_t *packet = packets; count--; packet += PACKET_SIZE)
    for (Service *service = module->services; service < &module->services[module->service_count]; service++) {
      if (packet_pid(packet) == service->ecm_pid && service_take_ecm(service, &module->settings, packet))
        share_sessions(module, NULL);
      if (service->answer == POSSIBLE) descrambler_take_packet(service->descrambler, packet);
    }
}
