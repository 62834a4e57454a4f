// One service as a CA_PMT gives it to the module (EN 50221 §8.4.3.4), and how the module is getting on with it.
#pragma once

#include "ci/fake/settings.h"
#include "ci/object.h"

// More than a PMT section has room for.
enum { MAX_STREAMS = 204, MAX_ECM_SOURCES = 32 };

typedef enum { LIST_MORE, LIST_FIRST, LIST_LAST, LIST_ONLY, LIST_ADD, LIST_UPDATE } ListManagement;
typedef enum { OK_DESCRAMBLING = 1, OK_MMI, QUERY, NOT_SELECTED } CaCommand;
// CA_enable (§8.4.3.5).
typedef enum { UNANSWERED, POSSIBLE = 0x01, NO_ENTITLEMENT = 0x71, TECHNICAL_REASONS = 0x73 } CaEnable;

typedef struct {
  uint16_t ca_system, pid;
} EcmSource;

typedef struct {
  ListManagement management;
  CaCommand command; // The most that is asked for any stream.
  uint16_t service_id;
  uint8_t version;
  uint16_t pids[MAX_STREAMS]; // Of the streams that the command is for.
  size_t pid_count;
  EcmSource sources[MAX_ECM_SOURCES];
  size_t source_count;
} CaPmt;

typedef struct {
  CaPmt pmt;
  Descrambler *descrambler;
  int ecm_pid; // -1 when it has a fixed control word, or no CA system of the module's.
  bool is_free_preview, lacks_cipher;
  bool is_unlisted; // A new list has begun, and has not named it yet.
  CaEnable answer;  // It holds one of the module's sessions while this is POSSIBLE.
} Service;

// False if it is malformed.
bool ca_pmt_read(Reader body, CaPmt *pmt);
// Finds where its keys come from, and takes any that are fixed.
void service_find_keys(Service *service, const CamSettings *settings);
// What the module would answer if it had a session to spare.
CaEnable service_prospect(const Service *service, const CamSettings *settings);
// Takes a packet of its ECM PID. True if that changes its prospect.
bool service_take_ecm(Service *service, const CamSettings *settings, const uint8_t *packet);
