// Decoders: each plays one programme's picture and sound, on the video plane of the same number.
#pragma once

#include "rpc/call.h"

enum { MAX_DECODERS = 4 };

void decoder_init(int count);
int decoder_count(void);
// False when the decoder could not keep up and lost data.
bool decoder_feed(int decoder, const uint8_t *packets, size_t count);

extern const Method DECODER_METHODS[];
