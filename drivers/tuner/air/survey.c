#include "tuner/air/survey.h"

#include "base/clock.h"
#include "base/key_frame.h"
#include "tuner/air/framer.h"
#include "tuner/air/time_tables.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_BYTES = 256 << 10, MAX_LEADING_JUNK_BYTES = 16 << 20 };

typedef struct {
  bool has_units, has_key_frame, is_pes;
  KeyFrameSearch search;
  int64_t first_unit, first_key_frame, last_unit;
  size_t unit_size, declared_size;
  Buffer pcrs, decode_times; // Of Marks.
} PidSurvey;

typedef struct {
  Survey *survey;
  PidSurvey pids[PID_COUNT];
  size_t packets;
} Pass;

static void note_unit(PidSurvey *pid, const uint8_t *packet, int64_t offset) {
  if (!pid->has_units) pid->first_unit = offset;
  pid->has_units = true;
  pid->last_unit = offset;
  pid->unit_size = pid->declared_size = 0;

  size_t size = packet_payload_size(packet);
  const uint8_t *payload = packet + PACKET_SIZE - size;
  PesHeader header;
  if (packet_is_scrambled(packet) || !pes_read_header(payload, size, &header)) return;
  pid->is_pes = true;
  pid->declared_size = header.total_size;
  if (header.dts != NO_TICKS) buffer_append(&pid->decode_times, &(Mark){offset, header.dts}, sizeof(Mark));
}

static void note_packet(void *context, uint8_t *packet, int64_t offset) {
  Pass *pass = context;
  pass->packets++;
  if (packet_is_damaged(packet)) return;
  PidSurvey *pid = &pass->pids[packet_pid(packet)];
  if (packet_pcr(packet) != NO_TICKS) buffer_append(&pid->pcrs, &(Mark){offset, packet_pcr(packet)}, sizeof(Mark));
  size_t size = packet_payload_size(packet);
  if (packet_starts_unit(packet)) note_unit(pid, packet, offset);
  if (!pid->has_key_frame && key_frame_search(&pid->search, packet)) {
    pid->has_key_frame = true;
    pid->first_key_frame = pid->last_unit;
  }
  pid->unit_size += size;
  if (pass->survey->first_time_s == NO_TIME) {
    pass->survey->first_time_s = time_table_read(packet);
    pass->survey->first_time_offset = offset;
  }
}

static Span span_of(const PidSurvey *pid) {
  bool ends_whole =
      !pid->is_pes || pid->last_unit == pid->first_unit || (pid->declared_size && pid->unit_size >= pid->declared_size);
  return (Span){pid->has_key_frame ? pid->first_key_frame : pid->first_unit, ends_whole ? INT64_MAX : pid->last_unit};
}

// How long a PID's units last within its span, taking the last to be of average length.
static int64_t content_ticks(const PidSurvey *pid, Span span) {
  const Mark *first = (const Mark *)buffer_bytes(&pid->decode_times),
             *end = first + pid->decode_times.size / sizeof(Mark);
  while (first < end && first->offset < span.from) first++;
  while (first < end && end[-1].offset >= span.to) end--;
  int64_t units = end - first;
  return units < 8 ? 0 : ((end[-1].ticks - first->ticks) & TICKS_MASK) * units / (units - 1);
}

static void conclude(Pass *pass, int64_t file_size) {
  const Buffer *pcrs = &pass->pids[0].pcrs, *decode_times = &pass->pids[0].decode_times;
  int64_t longest = 0;
  for (int i = 0; i < PID_COUNT; i++) {
    const PidSurvey *pid = &pass->pids[i];
    pass->survey->spans[i] = span_of(pid);
    if (pid->pcrs.size > pcrs->size) pcrs = &pid->pcrs;
    if (pid->decode_times.size > decode_times->size) decode_times = &pid->decode_times;
    int64_t ticks = content_ticks(pid, pass->survey->spans[i]);
    if (ticks > longest) longest = ticks;
  }
  pass->survey->timeline = timeline_build(pcrs->size >= 2 * sizeof(Mark) ? pcrs : decode_times, file_size, longest);
}

void survey_file(Survey *survey, int fd, const char *path, Error *error) {
  Pass *pass = allocate(sizeof *pass);
  pass->survey = survey;
  survey->first_time_s = NO_TIME;
  Framer framer = {.sink = {note_packet, pass}};
  uint8_t *block = allocate(BLOCK_BYTES);
  int64_t size = 0;
  ssize_t count = 0;
  while ((pass->packets || size < MAX_LEADING_JUNK_BYTES) && (count = pread(fd, block, BLOCK_BYTES, size)) > 0) {
    framer_push(&framer, block, count);
    size += count;
  }
  if (count < 0) fail(error, ERROR_IO, "cannot read %s: %s", path, strerror(errno));
  framer_end(&framer);
  if (!pass->packets) fail(error, ERROR_INVALID_ARGUMENT, "%s is not an MPEG transport stream", path);
  if (!error->code) conclude(pass, size);

  for (int i = 0; i < PID_COUNT; i++) {
    free(pass->pids[i].pcrs.storage);
    free(pass->pids[i].decode_times.storage);
  }
  buffer_free(&framer.pending);
  free(block);
  free(pass);
}
