// yagi-remux: makes one transport stream of the bytes that the host hands it. It is a process of its own, for each
// stream, because it parses files from anywhere.

#include "remux/host.h"
#include "remux/output.h"

#include <inttypes.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>

enum { MAX_SOURCES = 8, BLOCK_BYTES = 128 * 1024, MAX_MEMORY_BYTES = 512 * 1024 * 1024 };
enum { MAX_SOUND_LEAD_US = AV_TIME_BASE / 5, MAX_SEGMENT_US = 30 * AV_TIME_BASE };

static Source sources[MAX_SOURCES];
static int source_count;
static Tracks tracks;
static Output output;
static AVPacket *packet;
static int64_t start_us; // Of the leading track's first key frame, once that is found.
static bool is_flowing;

// With no descriptor to be had, no file and no socket can be opened, whatever a demuxer may try.
static bool confine(void) {
  const struct rlimit none = {0, 0};
#ifndef __SANITIZE_ADDRESS__ // Its shadow memory alone is over any limit.
  const struct rlimit memory = {MAX_MEMORY_BYTES, MAX_MEMORY_BYTES};
  setrlimit(RLIMIT_DATA, &memory); // This fails only where the limit is lower already.
#endif
  return !setrlimit(RLIMIT_NOFILE, &none) && !setrlimit(RLIMIT_CORE, &none) && !prctl(PR_SET_PDEATHSIG, SIGKILL);
}

// A live source may keep the program waiting for seconds, and what is ready must not wait with it.
static void send_what_is_ready(void) {
  if (is_flowing) output_send(&output);
}

// Sound's segments need not begin where the picture's do. What comes well before the first picture would delay it, and
// be counted into the position. A lead that is longer than any segment is another clock, and is left alone.
static bool is_before_picture(const Track *track) {
  if (track == tracks.all || !track_is_video(tracks.all) || start_us == AV_NOPTS_VALUE) return false;
  int64_t lead_us = start_us - packet->pts;
  return lead_us > MAX_SOUND_LEAD_US && lead_us < MAX_SEGMENT_US;
}

static void move_packet(Source *source) {
  if (!source_read(source, packet)) return;
  Track *track = tracks_find(&tracks, source, packet->stream_index);
  bool would_start = track == tracks.all && start_us == AV_NOPTS_VALUE;
  if (track && !(would_start && track_is_video(track) && !(packet->flags & AV_PKT_FLAG_KEY))) {
    track_retime(track, packet);
    if (would_start) start_us = FFMAX(packet->pts, 0);
    if (!is_before_picture(track)) output_write(&output, track, packet);
  }
  av_packet_unref(packet);
}

// Gives false if the leading track has no key frame left.
static bool start_stream(void) {
  Source *leader = tracks.all->source;
  output_start(&output, &tracks);
  start_us = AV_NOPTS_VALUE;
  while (start_us == AV_NOPTS_VALUE && !leader->has_ended) move_packet(leader);
  return start_us != AV_NOPTS_VALUE;
}

static void open_sources(void) {
  int64_t duration_us = 0;
  for (Source *source = sources; source < sources + source_count; source++) {
    source_open(source);
    if (source->is_file && source->duration_us)
      duration_us = FFMAX(duration_us, av_sat_add64(source->offset_us, source->duration_us));
  }
  tracks_choose(&tracks, sources, source_count);
  if (!start_stream())
    host_fail("format", "Nothing in the file can be played: it is empty, refers to other files, or is an MP4 with its "
                        "index at the end on a server that takes no ranges");
  AVBPrint json;
  av_bprint_init(&json, 0, AV_BPRINT_SIZE_UNLIMITED);
  av_bprintf(&json, duration_us ? "{\"durationMs\":%" PRId64 : "{\"durationMs\":null", duration_us / 1000);
  av_bprintf(&json,
             ",\"startMs\":%" PRId64 ",\"serviceId\":%d,\"pmtPid\":%d,\"pcrPid\":%d,\"tracks\":", start_us / 1000,
             SERVICE_ID, PMT_PID, tracks.all->pid);
  tracks_describe(&tracks, &json);
  av_bprintf(&json, "}");
  host_answer(json.str);
  av_bprint_finalize(&json, NULL);
}

static Source *furthest_behind(void) {
  Source *found = NULL;
  for (const Track *track = tracks.all; track < tracks.all + tracks.count; track++)
    if (!track->source->has_ended && (!found || track->source->reached_us < found->reached_us)) found = track->source;
  return found;
}

// Such a file first plays as far as it goes.
static void fail_if_cut_short(void) {
  for (const Source *source = sources; source < sources + source_count; source++)
    if (source->is_cut_short) host_fail("format", "The file is cut short");
}

static void send_next(void) {
  is_flowing = true;
  Source *source;
  // A turn ends at a read too, so that a seek never waits for more than one.
  while ((source = furthest_behind())) {
    int64_t position = source->position;
    move_packet(source);
    if (source->position != position || output_waiting_bytes(&output) >= BLOCK_BYTES) break;
  }
  if (!source) output_finish(&output);
  output_send(&output);
  is_flowing = false;
  if (!source) fail_if_cut_short();
  host_answer(source ? "{\"hasEnded\":false}" : "{\"hasEnded\":true}");
}

static void seek(int64_t time_us) {
  const Track *leader = tracks.all;
  const Source *led = leader->source;
  if (led->duration_us) time_us = FFMIN(time_us, av_sat_add64(led->offset_us, led->duration_us) - AV_TIME_BASE / 10);
  // A container without an index lands on any frame, and the key frame that follows may be too late, or missing.
  for (int64_t back_us = 0;; back_us = 2 * back_us + AV_TIME_BASE) {
    source_seek(leader->source, leader->stream->index, time_us - back_us);
    bool has_started = start_stream();
    if ((has_started && start_us <= time_us + AV_TIME_BASE / 2) || back_us >= time_us) break;
  }
  if (start_us == AV_NOPTS_VALUE) host_fail("format", "The file cannot be sought in");
  for (Source *source = sources; source < sources + source_count; source++)
    if (source != leader->source) source_seek(source, -1, start_us);
  char json[32];
  snprintf(json, sizeof json, "%" PRId64, start_us / 1000);
  host_answer(json);
}

static bool add_source(const char *command) {
  Source source = {.index = source_count, .size = -1, .before_waiting = send_what_is_ready};
  int64_t offset_ms;
  source.is_file = sscanf(command, "file %" SCNd64 " %" SCNd64, &offset_ms, &source.size) == 2;
  if (!source.is_file && sscanf(command, "feed %" SCNd64 " %3s", &offset_ms, source.language) != 2) return false;
  if (source_count == MAX_SOURCES) return false;
  source.offset_us = offset_ms * 1000;
  sources[source_count++] = source;
  return true;
}

int main(void) {
  av_log_set_level(AV_LOG_QUIET);
  if (!confine()) host_fail("unavailable", "The remuxer cannot confine itself");
  packet = allocated(av_packet_alloc());
  const char *command;
  do command = host_command();
  while (add_source(command));
  if (strcmp(command, "open")) return EXIT_FAILURE;
  open_sources();
  for (int64_t time_ms;;) {
    command = host_command();
    if (!strcmp(command, "next"))
      send_next();
    else if (sscanf(command, "seek %" SCNd64, &time_ms) == 1)
      seek(time_ms * 1000);
    else
      return EXIT_FAILURE;
  }
}
