// The socket that clients connect to.
#pragma once

#include "base/error.h"

// Listens on `unix:PATH` or `tcp:[HOST:]PORT`, and prints the address it got on stdout.
void listener_open(const char *address, Error *error);
void listener_close(void);
