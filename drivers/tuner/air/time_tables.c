#include "tuner/air/time_tables.h"

#include "base/clock.h"
#include "base/crc.h"
#include "base/packet.h"

enum { DVB_TIME_PID = 0x14, PSIP_PID = 0x1FFB, TDT = 0x70, TOT = 0x73, STT = 0xCD, DAY_S = 86400 };

static int section_size(const uint8_t *section) { return 3 + ((section[1] & 0x0F) << 8 | section[2]); }

static bool is_time_table(int pid, const uint8_t *section) {
  if (pid == PSIP_PID) return section[0] == STT && section_size(section) >= 20;
  return (section[0] == TDT && section_size(section) >= 8) || (section[0] == TOT && section_size(section) >= 14);
}

// The next time table after `previous`, or the first when that is NULL.
static uint8_t *next_table(uint8_t *packet, const uint8_t *previous) {
  int pid = packet_pid(packet);
  if ((pid != DVB_TIME_PID && pid != PSIP_PID) || !packet_starts_unit(packet) || !packet_payload_size(packet))
    return NULL;
  int pointer = PACKET_SIZE - packet_payload_size(packet);
  int at = previous ? previous - packet + section_size(previous) : pointer + 1 + packet[pointer];
  for (; at + 3 <= PACKET_SIZE && at + section_size(packet + at) <= PACKET_SIZE; at += section_size(packet + at))
    if (is_time_table(pid, packet + at)) return packet + at;
  return NULL;
}

static int from_bcd(uint8_t digits) { return (digits >> 4) * 10 + (digits & 0x0F); }
static uint8_t to_bcd(int number) { return number / 10 << 4 | number % 10; }

static void write_u32(uint8_t *at, uint32_t value) {
  for (int i = 0; i < 4; i++) at[i] = value >> (24 - 8 * i);
}

int64_t time_table_read(uint8_t *packet) {
  const uint8_t *table = next_table(packet, NULL);
  if (!table) return NO_TIME;
  if (table[0] == STT) return (int64_t)table[9] << 24 | table[10] << 16 | table[11] << 8 | table[12];
  int64_t day = table[3] << 8 | table[4];
  return day * DAY_S + from_bcd(table[5]) * 3600 + from_bcd(table[6]) * 60 + from_bcd(table[7]);
}

void time_table_write(uint8_t *packet, int64_t seconds) {
  for (uint8_t *table = next_table(packet, NULL); table; table = next_table(packet, table)) {
    if (table[0] == STT) {
      write_u32(table + 9, seconds);
    } else {
      table[3] = seconds / DAY_S >> 8;
      table[4] = seconds / DAY_S;
      table[5] = to_bcd(seconds % DAY_S / 3600);
      table[6] = to_bcd(seconds % 3600 / 60);
      table[7] = to_bcd(seconds % 60);
    }
    int covered = section_size(table) - 4;
    if (table[0] != TDT) write_u32(table + covered, crc32(table, covered));
  }
}
