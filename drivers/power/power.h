// The power methods of the contract, on whichever device the board has.
#pragma once

#include "power/device.h"
#include "rpc/call.h"

void power_init(const PowerDevice *device);

extern const Method POWER_METHODS[];
