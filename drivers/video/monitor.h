// Sends what the screen shows, as JPEG, and what the speaker plays, as PCM, to those who ask.
// Nothing is composed while nobody does.
#pragma once

#include "rpc/call.h"

extern const Method MONITOR_METHODS[];
