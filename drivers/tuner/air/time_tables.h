// The tables that tell the time: TDT and TOT (EN 300 468 §5.2.5, §5.2.6) and STT (ATSC A/65 §6.1).
#pragma once

#include <stdint.h>

// The time in the packet's first such table, in seconds from that table's own epoch; or NO_TIME.
int64_t time_table_read(uint8_t *packet);
// Sets the time of every such table that lies wholly in the packet, and mends its CRC.
void time_table_write(uint8_t *packet, int64_t seconds);
