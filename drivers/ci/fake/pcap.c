#include "ci/fake/pcap.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>

enum { LINKTYPE_DVB_CI = 235, PSEUDO_HEADER_SIZE = 4 };

static const struct {
  uint32_t magic;
  uint16_t major, minor;
  uint32_t reserved[2], max_size, link_type;
} HEADER = {0xA1B2C3D4, 2, 4, {0}, 0xFFFF + PSEUDO_HEADER_SIZE, LINKTYPE_DVB_CI};

static bool is_ready_for_records(FILE *file) {
  struct stat status;
  uint8_t start[sizeof HEADER];
  if (fstat(fileno(file), &status) || !S_ISREG(status.st_mode)) return false;
  if (!status.st_size) return fwrite(&HEADER, sizeof HEADER, 1, file) && !fflush(file);
  return fread(start, sizeof start, 1, file) && !memcmp(start, &HEADER, sizeof start) && !fseek(file, 0, SEEK_END);
}

FILE *pcap_open(const char *path, Error *error) {
  FILE *file = fopen(path, "a+e");
  if (!file) {
    fail(error, ERROR_IO, "cannot write %s: %s", path, strerror(errno));
    return NULL;
  }
  if (is_ready_for_records(file)) return file;
  fail(error, ERROR_IO, "cannot add to %s: give a new file, or an earlier log of a CI slot", path);
  fclose(file);
  return NULL;
}

void pcap_write(FILE *file, PcapEvent event, Reader data) {
  if (!file) return;
  struct timeval now;
  gettimeofday(&now, NULL);
  uint32_t size = PSEUDO_HEADER_SIZE + data.size, record[] = {now.tv_sec, now.tv_usec, size, size};
  fwrite(record, sizeof record, 1, file);
  fwrite((uint8_t[]){0, event, data.size >> 8, data.size}, PSEUDO_HEADER_SIZE, 1, file);
  fwrite(data.bytes, data.size, 1, file);
  fflush(file);
}
