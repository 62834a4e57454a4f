// Reads inputs from stdin, each after its size in four bytes, and answers each with one byte.
// SIGPROF ends it when one takes more seconds of CPU time than the argument allows.
#include "target.h"

#include "base/language.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

uint8_t *exact_copy(const uint8_t *bytes, size_t size) { return memcpy(malloc(size), bytes, size); }

int main(UNUSED int count, char **arguments) {
  for (uint32_t size; fread(&size, sizeof size, 1, stdin);) {
    uint8_t *input = malloc(size);
    if (fread(input, 1, size, stdin) != size) return 1;
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = atoi(arguments[1])}, NULL);
    putchar(run_input(input, size));
    fflush(stdout);
    free(input);
  }
}
