#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// True if the parser got something out of the input. Nothing may carry over to the next.
bool run_input(const uint8_t *bytes, size_t size);
// In memory of just that size, so that the sanitizer sees a read one byte too far. The caller frees it.
uint8_t *exact_copy(const uint8_t *bytes, size_t size);
