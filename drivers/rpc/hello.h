// The handshake: agrees on the contract's version, and says what the board has.
#pragma once

#include "rpc/call.h"

extern const Method HELLO_METHODS[];
