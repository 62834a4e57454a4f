// Plays a recorded multiplex for ever at its own pace. Across the seam, clocks and timestamps keep
// rising, continuity counters keep counting, and no picture or sound frame is left half sent.
#pragma once

#include "base/error.h"
#include "tuner/air/framer.h"

typedef struct Player Player;

// `epoch_us` is when the first round began.
Player *player_open(const char *path, int64_t epoch_us, PacketSink sink, Error *error);
int64_t player_loop_us(const Player *player);
// Passes over what was sent while nobody listened.
void player_join(Player *player, int64_t now);
// Gives the sink the packets that have come due.
void player_advance(Player *player, int64_t now);
// Another file, of the same length, takes over at the seam. Gives the microseconds until then.
int64_t player_replace(Player *player, const char *path, int64_t now, Error *error);
void player_close(Player *player);
