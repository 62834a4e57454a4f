// The methods that plug, pull and set up fake modules.
#pragma once

#include "rpc/call.h"

extern const Method CAM_METHODS[];
