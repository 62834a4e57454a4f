// What the C peers share: each reads the file named by its argument into memory, parses it a few
// times, and prints its best CPU time in milliseconds and two counts that show what work it did.

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
  long items;
  long bytes;
} Work;

static Work parse(uint8_t *stream, size_t size);

static double cpu_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  if (!file || fseek(file, 0, SEEK_END)) return 1;
  size_t size = ftell(file);
  uint8_t *stream = malloc(size);
  rewind(file);
  if (!stream || fread(stream, 1, size, file) != size) return 1;

  Work work = {0};
  double best_ms = 1e9;
  for (int runs = atoi(argv[2]); runs > 0; runs--) {
    double start_ms = cpu_ms();
    work = parse(stream, size);
    double ms = cpu_ms() - start_ms;
    if (ms < best_ms) best_ms = ms;
  }
  printf("{\"ms\":%f,\"items\":%ld,\"bytes\":%ld}\n", best_ms, work.items, work.bytes);
  return 0;
}
