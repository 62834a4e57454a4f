// Decoders: each plays one programme's picture and sound, on the video plane of the same number.
#pragma once

#include "rpc/call.h"
#include "video/sync.h"

enum { MAX_DECODERS = 4, NO_DECODER = -1 };

void decoder_init(int count);
int decoder_count(void);
// Gives it the clock of a programme that is under way. False unless it is waiting for the first packet of that video.
bool decoder_join(int decoder, int video_pid, const Sync *sync);
void decoder_take(int decoder, const uint8_t *packet, int64_t arrived_us);
// Ends a run of packets. False when the decoder could not keep up and lost data.
bool decoder_flush(int decoder);

// A stored programme is asked for as it is needed, and timed by its timestamps alone.
void decoder_set_stored(int decoder, bool is_stored);
bool decoder_wants_more(int decoder);
bool decoder_has_run_dry(int decoder);
// Drops all that it holds. The picture stays until the next key frame replaces it.
void decoder_discard(int decoder, Error *error);

extern const Method DECODER_METHODS[];
