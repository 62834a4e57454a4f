// Players: each feeds the demux from a file, as fast as the decoder that it is routed to takes it.
#pragma once

#include "rpc/call.h"

void player_init(void);
// The demux's source for the loaded player that the call names.
int64_t player_source_argument(Call *call);

extern const Method PLAYER_METHODS[];
