// Decoders: each plays one programme's picture and sound, on the video plane of the same number.
#pragma once

#include "rpc/call.h"
#include "video/sync.h"

enum { MAX_DECODERS = 4 };

void decoder_init(int count);
int decoder_count(void);
// Gives it the clock of a programme that is under way. False unless it is waiting for the first packet of that video.
bool decoder_join(int decoder, int video_pid, const Sync *sync);
void decoder_take(int decoder, const uint8_t *packet, int64_t arrived_us);
// Ends a run of packets. False when the decoder could not keep up and lost data.
bool decoder_flush(int decoder);

extern const Method DECODER_METHODS[];
