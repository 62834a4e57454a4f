#include "demux/linux/contents.h"

#include "base/crc.h"

#include <stdlib.h>
#include <string.h>

enum { PAT_PID = 0, PAT_HEADER = 8, PROGRAM_BYTES = 4, CRC_SIZE = 4 };
// PAT; NIT, SDT, EIT and TDT (EN 300 468 §5.1.3); and the base PID of ATSC's PSIP.
static const int TABLE_PIDS[] = {PAT_PID, 0x10, 0x11, 0x12, 0x14, 0x1FFB};

void contents_forget(Contents *contents) {
  while (contents->count) free(contents->programs[--contents->count]);
  *contents = (Contents){0};
}

// ISO/IEC 13818-1 §2.4.4.3
static bool take_pat(Contents *contents, const uint8_t *packet) {
  size_t room = packet_payload_size(packet);
  const uint8_t *payload = packet + PACKET_SIZE - room;
  if (!packet_starts_unit(packet) || !room || 1u + *payload + PAT_HEADER > room) return false;
  const uint8_t *pat = payload + 1 + *payload;
  size_t size = 3 + ((pat[1] & 0x0F) << 8 | pat[2]);
  if (size > room - 1 - *payload || size < PAT_HEADER + CRC_SIZE || pat[0] || !(pat[5] & 1)) return false;
  if (!memcmp(pat, contents->pat, size) || crc32(pat, size)) return false;
  contents_forget(contents);
  memcpy(contents->pat, pat, size);
  for (const uint8_t *at = pat + PAT_HEADER; at + PROGRAM_BYTES + CRC_SIZE <= pat + size; at += PROGRAM_BYTES) {
    TapeTables *program = contents->programs[contents->count++] = allocate(sizeof *program);
    program->service_id = at[0] << 8 | at[1];
    program->pmt_pid = (at[2] & 0x1F) << 8 | at[3];
  }
  return true;
}

static bool take_pmt(TapeTables *program, const uint8_t *packet) {
  Section before = program->pmt;
  return tape_tables_take(program, packet) && memcmp(before.bytes, program->pmt.bytes, program->pmt.size);
}

bool contents_take(Contents *contents, const uint8_t *packets, size_t count) {
  bool has_learnt = false;
  for (; count; count--, packets += PACKET_SIZE) {
    if (packet_pid(packets) == PAT_PID) has_learnt |= take_pat(contents, packets);
    for (int i = 0; i < contents->count; i++)
      if (contents->programs[i]->pmt_pid == packet_pid(packets)) has_learnt |= take_pmt(contents->programs[i], packets);
  }
  return has_learnt;
}

static void rank(PidRanking *ranking, int pid) {
  if (ranking->count < MAX_KERNEL_FILTERS && pid_rank(ranking, pid) == ranking->count)
    ranking->pids[ranking->count++] = pid;
}

static void rank_tracks(PidRanking *ranking, const TapeTables *program) {
  for (int pid = 0; pid < PID_COUNT; pid++)
    if (program->has_pid[pid]) rank(ranking, pid);
}

static bool is_in_use(const TapeTables *program, const PidSet *wanted) {
  for (int pid = 0; pid < PID_COUNT; pid++)
    if (pid_set_names(wanted, pid) && (program->has_pid[pid] || pid == program->pmt_pid)) return true;
  return false;
}

PidRanking contents_rank(const Contents *contents, const PidSet *wanted) {
  PidRanking ranking = {0};
  for (int pid = 0; pid < PID_COUNT; pid++)
    if (pid_set_names(wanted, pid)) rank(&ranking, pid);
  ranking.named_count = ranking.count;
  if (!wanted->takes_all) return ranking;
  for (size_t i = 0; i < COUNT(TABLE_PIDS); i++) rank(&ranking, TABLE_PIDS[i]);
  for (int i = 0; i < contents->count; i++) {
    if (!is_in_use(contents->programs[i], wanted)) continue;
    rank(&ranking, contents->programs[i]->pmt_pid);
    rank_tracks(&ranking, contents->programs[i]);
  }
  for (int i = 0; i < contents->count; i++) rank(&ranking, contents->programs[i]->pmt_pid);
  for (int i = 0; i < contents->count; i++) rank_tracks(&ranking, contents->programs[i]);
  return ranking;
}
