// A frontend's statistics, from the kernel's scales to 0 to 100.
#pragma once

#include "tuner/tuner.h"

// Only for a frontend with lock: without it, drivers give noise and mark it as valid.
Reception statistics_read(int fd, DeliverySystem system);
