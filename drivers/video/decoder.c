#include "video/decoder.h"

#include "base/clock.h"
#include "base/packet.h"
#include "rpc/connection.h"
#include "video/display.h"
#include "video/pes_reader.h"
#include "video/schedule.h"
#include "video/speaker.h"

#include <string.h>

#define STARVED_AFTER_US (2500 * MILLISECOND_US)
#define CHECK_INTERVAL_US (100 * MILLISECOND_US)

enum { VIDEO, AUDIO, STREAM_COUNT, NO_PID = -1 };
static const char *const STREAM_NAMES[] = {"video", "audio"};

typedef enum { NONE, WAITING, PLAYING, STARVED, UNSUPPORTED } StreamState;
static const char *const STATE_NAMES[] = {"none", "waiting", "playing", "starved", "unsupported"};

typedef struct {
  int pid;
  char codec[32];
} Selection;

typedef struct Decoder Decoder;

typedef struct {
  Decoder *decoder;
  Selection selection;
  PesReader reader;
  StreamState state;
  TrackProgress progress;
} Stream;

struct Decoder {
  int index;
  uint32_t tag;
  int pcr_pid;
  Stopwatch stopwatch;
  bool is_stored;
  Sync sync;
  Schedule schedule; // In place of `sync`, for a stored programme.
  Stream streams[STREAM_COUNT];
};

static Decoder decoders[MAX_DECODERS];
static int count;

static void check(void *);
static Timer check_timer = {.fire = check};

static void pack_status(Buffer *out, const Decoder *decoder) {
  const TrackProgress *video = &decoder->streams[VIDEO].progress;
  pack_map(out, 10);
  pack_int_field(out, "decoder", decoder->index);
  pack_int_field(out, "tag", decoder->tag);
  for (int i = 0; i < STREAM_COUNT; i++)
    pack_string_field(out, STREAM_NAMES[i], STATE_NAMES[decoder->streams[i].state]);
  pack_int_field(out, "width", video->width);
  pack_int_field(out, "height", video->height);
  pack_int_field(out, "pictures", video->frames);
  pack_int_field(out, "latePictures", video->late_frames);
  pack_string(out, "deinterlaced");
  pack_bool(out, video->is_deinterlaced);
  pack_string(out, "pts");
  int64_t now = stopwatch_read(&decoder->stopwatch);
  int64_t pts = decoder->is_stored ? schedule_presented_ticks(&decoder->schedule, now)
                                   : sync_presented_ticks(&decoder->sync, now);
  if (pts == NO_TICKS)
    pack_nil(out);
  else
    pack_int(out, pts);
}

static StreamState state_of(const TrackProgress *progress, int64_t now) {
  if (progress->is_unsupported) return UNSUPPORTED;
  if (!progress->frames) return WAITING;
  return now - progress->presented_at_us > STARVED_AFTER_US ? STARVED : PLAYING;
}

// True if the stream's state or picture size has changed.
static bool refresh(Stream *stream) {
  Stream before = *stream;
  stream->progress = stream->reader.track ? track_progress(stream->reader.track) : (TrackProgress){0};
  stream->state =
      stream->reader.track ? state_of(&stream->progress, stopwatch_read(&stream->decoder->stopwatch)) : NONE;
  return stream->state != before.state || stream->progress.width != before.progress.width ||
         stream->progress.height != before.progress.height;
}

static void check(UNUSED void *context) {
  for (Decoder *decoder = decoders; decoder < decoders + count; decoder++) {
    bool has_changed = false;
    for (int i = 0; i < STREAM_COUNT; i++) {
      has_changed |= refresh(&decoder->streams[i]);
      if (decoder->streams[i].state != NONE) timer_start(&check_timer, CHECK_INTERVAL_US);
    }
    if (has_changed) {
      Buffer status = {0};
      pack_status(&status, decoder);
      rpc_notify(TOPIC_EVENTS, "decoder.changed", &status);
    }
  }
}

bool decoder_join(int index, int video_pid, const Sync *sync) {
  Decoder *decoder = &decoders[index];
  const Stream *video = &decoder->streams[VIDEO];
  if (video->selection.pid != video_pid || video->reader.counter != NO_COUNTER) return false;
  if (decoder->pcr_pid != NO_PID) decoder->sync = *sync;
  return true;
}

void decoder_take(int index, const uint8_t *packet, int64_t arrived_us) {
  Decoder *decoder = &decoders[index];
  // A broadcast does not wait for a paused decoder.
  if (packet_is_damaged(packet) || (decoder->stopwatch.is_paused && !decoder->is_stored)) return;
  int64_t now = decoder->is_stored ? stopwatch_read(&decoder->stopwatch) : arrived_us - decoder->stopwatch.lost_us;
  if (packet_pid(packet) == decoder->pcr_pid && packet_pcr(packet) != NO_TICKS)
    sync_take_pcr(&decoder->sync, packet_pcr(packet), now);
  for (Stream *stream = decoder->streams; stream < decoder->streams + STREAM_COUNT; stream++)
    if (stream->reader.track && packet_pid(packet) == stream->selection.pid)
      pes_reader_take(&stream->reader, packet, now);
}

bool decoder_flush(int index) {
  Decoder *decoder = &decoders[index];
  bool kept_video = pes_reader_flush(&decoder->streams[VIDEO].reader);
  return pes_reader_flush(&decoder->streams[AUDIO].reader) && kept_video;
}

static int64_t due_us(void *context, const PesHeader *header, int64_t now) {
  Stream *stream = context;
  Decoder *decoder = stream->decoder;
  return decoder->is_stored
             ? schedule_due_us(&decoder->schedule, stream - decoder->streams, header->dts, header->pts, now)
             : sync_due_us(&decoder->sync, header->pts, now);
}

static void start_stream(Decoder *decoder, int kind, Selection selection, Error *error) {
  Stream *stream = &decoder->streams[kind];
  Track *track = track_start(selection.codec, decoder->index);
  if (!track) {
    fail(error, ERROR_LIMIT, "cannot start a thread to decode %s", selection.codec);
    return;
  }
  track_set_stopwatch(track, decoder->stopwatch);
  stream->decoder = decoder;
  stream->selection = selection;
  pes_reader_start(&stream->reader, track, (Timing){due_us, stream});
}

void decoder_set_stored(int index, bool is_stored) { decoders[index].is_stored = is_stored; }

bool decoder_wants_more(int index) {
  const Decoder *decoder = &decoders[index];
  int64_t now = stopwatch_read(&decoder->stopwatch);
  for (int kind = 0; kind < STREAM_COUNT; kind++)
    if (decoder->streams[kind].reader.track && schedule_is_short(&decoder->schedule, kind, now)) return true;
  return false;
}

bool decoder_has_run_dry(int index) {
  return schedule_has_run_out(&decoders[index].schedule, stopwatch_read(&decoders[index].stopwatch));
}

void decoder_discard(int index, Error *error) {
  Decoder *decoder = &decoders[index];
  for (int kind = 0; kind < STREAM_COUNT; kind++) {
    Stream *stream = &decoder->streams[kind];
    if (!stream->reader.track) continue;
    pes_reader_stop(&stream->reader);
    start_stream(decoder, kind, stream->selection, error);
  }
  speaker_clear(index);
  decoder->schedule = (Schedule){0};
}

static void stop_stream(Decoder *decoder, int kind) {
  pes_reader_stop(&decoder->streams[kind].reader);
  decoder->streams[kind] = (Stream){.selection.pid = NO_PID};
  if (kind == VIDEO)
    display_show(decoder->index, NULL);
  else
    speaker_clear(decoder->index);
}

static void reset(Decoder *decoder) {
  for (int kind = 0; kind < STREAM_COUNT; kind++) stop_stream(decoder, kind);
  sync_reset(&decoder->sync);
  decoder->schedule = (Schedule){0};
  decoder->stopwatch = (Stopwatch){0};
}

static void select_stream(Decoder *decoder, int kind, const Selection *selection, Error *error) {
  Stream *stream = &decoder->streams[kind];
  if (selection->pid == stream->selection.pid && !strcmp(selection->codec, stream->selection.codec)) return;
  stop_stream(decoder, kind);
  if (selection->pid != NO_PID) start_stream(decoder, kind, *selection, error);
}

static Selection selection_argument(Call *call, const char *name) {
  Selection selection = {.pid = NO_PID};
  if (!has_argument(call, name)) return selection;
  Value outer = call->arguments;
  call->arguments = argument(call, name, TYPE_MAP);
  selection.pid = int_argument(call, "pid", 0, NULL_PID);
  string_argument(call, "codec", selection.codec, sizeof selection.codec);
  call->arguments = outer;
  return selection;
}

static void configure(Call *call, bool is_new_programme) {
  Decoder *decoder = &decoders[device_argument(call, "decoder", count)];
  uint32_t tag = optional_int_argument(call, "tag", 0, UINT32_MAX, is_new_programme ? 0 : decoder->tag);
  int pcr_pid = optional_int_argument(call, "pcrPid", 0, NULL_PID, NO_PID);
  Selection selections[STREAM_COUNT];
  for (int kind = 0; kind < STREAM_COUNT; kind++) selections[kind] = selection_argument(call, STREAM_NAMES[kind]);
  if (call->error.code) return;
  if (is_new_programme) reset(decoder);
  decoder->tag = tag;
  decoder->pcr_pid = pcr_pid;
  for (int kind = 0; kind < STREAM_COUNT; kind++) select_stream(decoder, kind, &selections[kind], &call->error);
  check(NULL);
  pack_status(&call->result, decoder);
}

static void start(Call *call) { configure(call, true); }
static void update(Call *call) { configure(call, false); }

static void stop(Call *call) {
  Decoder *decoder = &decoders[device_argument(call, "decoder", count)];
  if (!call->error.code) reset(decoder);
}

static void set_paused(Call *call) {
  Decoder *decoder = &decoders[device_argument(call, "decoder", count)];
  bool is_paused = optional_bool_argument(call, "paused", true);
  if (call->error.code) return;
  stopwatch_pause(&decoder->stopwatch, is_paused);
  for (Stream *stream = decoder->streams; stream < decoder->streams + STREAM_COUNT; stream++)
    if (stream->reader.track) track_set_stopwatch(stream->reader.track, decoder->stopwatch);
  if (is_paused) speaker_clear(decoder->index);
  check(NULL);
  pack_status(&call->result, decoder);
}

static void status(Call *call) {
  check(NULL);
  pack_status(&call->result, &decoders[device_argument(call, "decoder", count)]);
}

void decoder_init(int decoder_total) {
  count = decoder_total;
  for (int i = 0; i < count; i++) {
    decoders[i].index = i;
    reset(&decoders[i]);
  }
  loop_on_wake(check, NULL);
}

int decoder_count(void) { return count; }

const Method DECODER_METHODS[] = {{"decoder.start", start},      {"decoder.update", update}, {"decoder.stop", stop},
                                  {"decoder.pause", set_paused}, {"decoder.status", status}, {0}};
