#include "remux/host.h"

#include <inttypes.h>
#include <libavutil/error.h>
#include <libavutil/intreadwrite.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ANSWER = 'A', FAILURE = 'F', PACKETS = 'P', READ = 'R' };
enum { MAX_TEXT_BYTES = 200 };

static void begin(char type, uint32_t size) {
  uint8_t header[5] = {type};
  AV_WB32(header + 1, size);
  fwrite(header, 1, sizeof header, stdout);
}

static void end(const void *bytes, size_t size) {
  if (fwrite(bytes, 1, size, stdout) != size || fflush(stdout)) exit(EXIT_FAILURE);
}

static void send_json(char type, const char *json) {
  begin(type, strlen(json));
  end(json, strlen(json));
}

const char *host_command(void) {
  static char line[128];
  if (!fgets(line, sizeof line, stdin)) exit(EXIT_SUCCESS);
  line[strcspn(line, "\n")] = 0;
  return line;
}

int host_read(int source, int64_t offset, uint8_t *bytes, int length) {
  char json[128];
  snprintf(json, sizeof json, "{\"source\":%d,\"offset\":%" PRId64 ",\"length\":%d}", source, offset, length);
  send_json(READ, json);
  int count;
  if (sscanf(host_command(), "bytes %d", &count) != 1 || count < 0 || count > length ||
      fread(bytes, 1, count, stdin) != (size_t)count)
    exit(EXIT_FAILURE);
  return count;
}

void host_answer(const char *json) { send_json(ANSWER, json); }

void host_send_packets(const uint8_t *packets, int size, int64_t end_ms) {
  uint8_t time[8];
  AV_WB64(time, end_ms);
  begin(PACKETS, sizeof time + size);
  fwrite(time, 1, sizeof time, stdout);
  end(packets, size);
}

void host_fail(const char *kind, const char *format, ...) {
  char text[MAX_TEXT_BYTES];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  AVBPrint json;
  av_bprint_init(&json, 0, AV_BPRINT_SIZE_AUTOMATIC);
  av_bprintf(&json, "{\"kind\":\"%s\"", kind);
  json_add_text(&json, "text", text);
  av_bprintf(&json, "}");
  send_json(FAILURE, json.str);
  exit(EXIT_FAILURE);
}

int checked(int result, const char *what_failed) {
  if (result < 0) host_fail("format", "%s (%s)", what_failed, av_err2str(result));
  return result;
}

void *allocated(void *memory) {
  if (!memory) host_fail("format", "The stream needs more memory than the remuxer may use");
  return memory;
}

void json_add_text(AVBPrint *json, const char *name, const char *text) {
  av_bprintf(json, ",\"%s\":\"", name);
  for (int i = 0; i < MAX_TEXT_BYTES && text[i]; i++) {
    unsigned char byte = text[i];
    av_bprintf(json, byte < ' ' || byte == '"' || byte == '\\' ? "\\u%04x" : "%c", byte);
  }
  av_bprintf(json, "\"");
}
