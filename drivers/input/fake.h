// A remote control that is worked by calls.
#pragma once

#include "rpc/call.h"

extern const Method FAKE_INPUT_METHODS[];
