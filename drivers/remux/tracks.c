#include "remux/tracks.h"

#include "remux/host.h"

#include <libavutil/avstring.h>

// What the decoders take (docs/drivers.md), less layer I, which FFmpeg cannot put in a transport stream.
static const char CARRIED_CODECS[] = "mpeg1video,mpeg2video,h264,hevc,mp2,mp3,aac,aac_latm,ac3,eac3";
enum { VIDEO_PID = 0x100, FIRST_AUDIO_PID = 0x101 };
enum { JUMP_US = AV_TIME_BASE, LEAST_STEP_US = 100, MAX_FRAME_US = AV_TIME_BASE };
static const int64_t MAX_TIME_US = 1LL << 56; // Beyond any clock, and small enough to add.

static const char *codec_of(const AVStream *stream) { return avcodec_get_name(stream->codecpar->codec_id); }
static bool is_carried(const AVStream *stream) { return av_match_name(codec_of(stream), CARRIED_CODECS); }

bool track_is_video(const Track *track) { return track->stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO; }
bool track_is_recoded(const Track *track) { return !is_carried(track->stream); }

static const char *tag_of(const AVStream *stream, const char *name) {
  const AVDictionaryEntry *tag = av_dict_get(stream->metadata, name, NULL, 0);
  return tag ? tag->value : "";
}

static bool is_language(const char *text) {
  return strlen(text) == 3 && strspn(text, "abcdefghijklmnopqrstuvwxyz") == 3 && strcmp(text, "und");
}

static void add(Tracks *tracks, Source *source, AVStream *stream, int pid) {
  const char *language = is_language(source->language) ? source->language : tag_of(stream, "language");
  stream->discard = AVDISCARD_DEFAULT;
  tracks->all[tracks->count++] =
      (Track){.source = source, .stream = stream, .pid = pid, .language = is_language(language) ? language : NULL};
}

static noreturn void refuse(const AVStream *stream) {
  const AVCodecParameters *codec = stream->codecpar;
  const char *name = codec->codec_id ? codec_of(stream) : av_fourcc2str(codec->codec_tag);
  if (codec->codec_type == AVMEDIA_TYPE_VIDEO)
    host_fail("codec", "The video codec '%s' cannot be decoded; H.264, HEVC and MPEG-2 can", name);
  host_fail("codec", "The audio codec '%s' cannot be decoded; AAC, MP3, AC-3, FLAC, Vorbis, Opus and PCM can", name);
}

// Takes up to `limit` streams of that type. It is a failure if there are some, and none can be played.
static void choose(Tracks *tracks, Source *sources, int source_count, enum AVMediaType type, int pid, int limit) {
  const AVStream *refused = NULL;
  int taken = 0;
  for (Source *source = sources; source < sources + source_count; source++)
    for (unsigned i = 0; i < source->format->nb_streams && taken < limit; i++) {
      AVStream *stream = source->format->streams[i];
      const AVCodecParameters *codec = stream->codecpar;
      if (codec->codec_type != type || stream->disposition & AV_DISPOSITION_ATTACHED_PIC) continue;
      if (!is_carried(stream) && !recoder_takes(codec->codec_id))
        refused = refused ? refused : stream;
      else if (type == AVMEDIA_TYPE_VIDEO || codec->sample_rate > 0) // Without one, it is listed but not sent.
        add(tracks, source, stream, pid + taken++);
    }
  if (refused && !taken) refuse(refused);
}

void tracks_choose(Tracks *tracks, Source *sources, int source_count) {
  for (Source *source = sources; source < sources + source_count; source++)
    for (unsigned i = 0; i < source->format->nb_streams; i++) source->format->streams[i]->discard = AVDISCARD_ALL;
  choose(tracks, sources, source_count, AVMEDIA_TYPE_VIDEO, VIDEO_PID, 1);
  choose(tracks, sources, source_count, AVMEDIA_TYPE_AUDIO, FIRST_AUDIO_PID, MAX_TRACKS - 1);
  if (!tracks->count) host_fail("format", "The file holds neither picture nor sound");
}

Track *tracks_find(Tracks *tracks, const Source *source, int stream) {
  for (Track *track = tracks->all; track < tracks->all + tracks->count; track++)
    if (track->source == source && track->stream->index == stream) return track;
  return NULL;
}

void tracks_describe(const Tracks *tracks, AVBPrint *json) {
  for (const Track *track = tracks->all; track < tracks->all + tracks->count; track++) {
    int disposition = track->stream->disposition;
    av_bprintf(json, "%c{\"pid\":%d,\"isDefault\":%s", track == tracks->all ? '[' : ',', track->pid,
               disposition & AV_DISPOSITION_DEFAULT ? "true" : "false");
    json_add_text(json, "kind", track_is_video(track) ? "video" : "audio");
    json_add_text(json, "codec", track_is_recoded(track) ? "mp2" : codec_of(track->stream));
    if (track->language) json_add_text(json, "language", track->language);
    if (*tag_of(track->stream, "title")) json_add_text(json, "label", tag_of(track->stream, "title"));
    if (disposition & AV_DISPOSITION_VISUAL_IMPAIRED)
      json_add_text(json, "purpose", "audio-description");
    else if (disposition & AV_DISPOSITION_HEARING_IMPAIRED)
      json_add_text(json, "purpose", "hard-of-hearing");
    av_bprintf(json, "}");
  }
  av_bprintf(json, "]");
}

// The first track to meet a jump back sets by how much it is closed up. The others follow it, and so stay in step.
static int64_t close_up(Track *track, int64_t dts_us) {
  if (track->last_dts_us != AV_NOPTS_VALUE && dts_us + track->splice_us < track->last_dts_us - JUMP_US) {
    if (track->splice_us == track->source->splice_us) track->source->splice_us = track->next_dts_us - dts_us;
    track->splice_us = track->source->splice_us;
  }
  return dts_us + track->splice_us;
}

static int64_t shifted(const Track *track, int64_t time_us) {
  return av_clip64(av_sat_add64(time_us, track->source->shift_us), -MAX_TIME_US, MAX_TIME_US);
}

void track_retime(Track *track, AVPacket *packet) {
  av_packet_rescale_ts(packet, track->stream->time_base, AV_TIME_BASE_Q);
  packet->duration = av_clip64(packet->duration, LEAST_STEP_US, MAX_FRAME_US);
  bool is_first = track->last_dts_us == AV_NOPTS_VALUE, has_pts = packet->pts != AV_NOPTS_VALUE;
  int64_t dts = track->next_dts_us;
  if (packet->dts != AV_NOPTS_VALUE)
    dts = close_up(track, shifted(track, packet->dts));
  else if (is_first) // Matroska has no decoding times, and FFmpeg can infer them only after a few frames.
    dts = shifted(track, has_pts ? packet->pts : 0) - track->stream->codecpar->video_delay * packet->duration;
  if (!is_first) dts = FFMAX(dts, track->last_dts_us + LEAST_STEP_US);
  packet->pts = has_pts ? FFMAX(shifted(track, packet->pts) + track->splice_us, dts) : dts;
  packet->dts = track->last_dts_us = track->source->reached_us = dts;
  track->next_dts_us = dts + packet->duration;
}
