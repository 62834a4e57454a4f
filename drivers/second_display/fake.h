// A fake second display, such as a monitor on an HDMI output. It holds no pixels while it has nothing to show.
#pragma once

#include "rpc/call.h"

// Takes NAME:WIDTHxHEIGHT.
void second_display_add(const char *description, Error *error);
bool second_display_exists(void);
void second_display_describe(Buffer *out);

extern const Method SECOND_DISPLAY_METHODS[];
