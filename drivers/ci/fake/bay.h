// The fake CA device: bays that take a fake module, and the link between the two.
#pragma once

#include "ci/device.h"
#include "ci/fake/settings.h"

#include <stdio.h>

extern const CaDevice FAKE_CA_DEVICE;

// NULL while the bay is empty.
const CamSettings *bay_settings(int slot);
// Takes the place of any module that is there.
void bay_insert(int slot, const CamSettings *settings);
void bay_change(int slot, const CamSettings *settings);
void bay_remove(int slot);
// Takes the file, which may be NULL, and closes the one before.
void bay_log(int slot, FILE *log);
