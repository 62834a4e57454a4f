// Two faults, to show on every run that both sanitizers are heard.
#include <limits.h>
#include <stdlib.h>

int main(int count, char **arguments) {
  volatile char *volatile bytes = malloc(count);
  return arguments[1] ? INT_MAX - 1 + count : bytes[count];
}
