// Fake pass-through ports, such as HDMI inputs. The box that is plugged into one sends a still picture, and no sound.
#pragma once

#include "rpc/call.h"

void passthrough_add(const char *name, Error *error);
int passthrough_count(void);
void passthrough_describe_all(Buffer *out);

extern const Method PASSTHROUGH_METHODS[];
