#include "remux/source.h"

#include "base/language.h"
#include "remux/host.h"

#include <libavutil/avstring.h>

// None of these is a list of other files, as HLS, DASH and concat are.
static const char DEMUXERS[] = "mov,matroska,mp3,aac,loas,ac3,eac3,flac,ogg,wav,mpegts";
// Those that may be run to learn a stream's parameters.
static const char PROBED_CODECS[] =
    "h264,hevc,mpeg1video,mpeg2video,aac,aac_latm,ac3,eac3,mp1float,mp2float,mp3float,mp1,mp2,mp3,flac,vorbis,opus";
enum { READ_BYTES = 256 * 1024, MAX_STREAMS = 256 };

static int read_bytes(void *context, uint8_t *bytes, int length) {
  Source *source = context;
  source->before_waiting();
  int count = host_read(source->index, source->position, bytes, FFMIN(length, READ_BYTES));
  source->position += count;
  return count ? count : AVERROR_EOF;
}

static int64_t seek_bytes(void *context, int64_t offset, int whence) {
  Source *source = context;
  if (whence == AVSEEK_SIZE) return source->size;
  if (whence != SEEK_SET || offset < 0) return AVERROR(EINVAL);
  return source->position = offset;
}

static int refuse_to_open(UNUSED AVFormatContext *format, UNUSED AVIOContext **io, UNUSED const char *url,
                          UNUSED int flags, UNUSED AVDictionary **options) {
  return AVERROR(EPERM);
}

static const AVInputFormat *recognise(AVIOContext *io) {
  const AVInputFormat *container = NULL;
  if (av_probe_input_buffer2(io, &container, "", NULL, 0, 0) < 0)
    host_fail("format", "This is not a known kind of video or sound file");
  if (av_match_list(container->name, DEMUXERS, ',') <= 0)
    host_fail("format", "Files of the kind '%s' cannot be played", container->name);
  return container;
}

static bool is_mp4(const Source *source) { return av_match_name("mp4", source->format->iformat->name); }
static bool is_transport_stream(const Source *source) { return !strcmp(source->format->iformat->name, "mpegts"); }

// HLS's packed audio has its time in an ID3 tag (RFC 8216 §3.4). FFmpeg writes the unprintable bytes as \xNN.
static int64_t packed_audio_start_us(const Source *source) {
  const AVDictionaryEntry *tag =
      av_dict_get(source->format->metadata, "id3v2_priv.com.apple.streaming.transportStreamTimestamp", NULL, 0);
  uint64_t ticks = 0;
  for (const char *text = tag ? tag->value : ""; *text;) {
    unsigned char byte = *text;
    int used = 1;
    sscanf(text, "\\x%2hhx%n", &byte, &used);
    ticks = ticks << 8 | byte;
    text += used;
  }
  return av_rescale(ticks % (1ULL << 33), AV_TIME_BASE, 90000);
}

// An MP4's tables say all that is needed, which saves the decoding of pictures to find out.
static void measure_mp4(Source *source, int64_t *start_us) {
  int64_t start = INT64_MAX, end = 0;
  for (unsigned i = 0; i < source->format->nb_streams; i++) {
    AVStream *stream = source->format->streams[i];
    const AVIndexEntry *first = avformat_index_get_entry(stream, 0);
    if (!first) continue;
    start = FFMIN(start, av_rescale_q(FFMAX(first->timestamp, 0), stream->time_base, AV_TIME_BASE_Q));
    end = FFMAX(end, av_rescale_q(FFMAX(stream->duration, 0), stream->time_base, AV_TIME_BASE_Q));
  }
  // Fragments cut from a longer stream start late, and their "duration" is the time at which they end.
  *start_us = start == INT64_MAX ? 0 : start;
  source->duration_us = end > *start_us ? end - *start_us : end;
}

static void measure_by_reading(Source *source, int64_t *start_us) {
  AVFormatContext *format = source->format;
  format->fps_probe_size = 0;
  if (!is_transport_stream(source))
    format->max_analyze_duration = AV_TIME_BASE / 2;
  else
    format->ctx_flags &= ~AVFMTCTX_NOHEADER; // The PMT is read, so no more streams need be waited for.
  checked(avformat_find_stream_info(format, NULL), "The file is damaged");
  *start_us = format->start_time == AV_NOPTS_VALUE ? 0 : format->start_time;
  source->duration_us = FFMAX(format->duration, 0);
}

void source_open(Source *source) {
  AVFormatContext *format = source->format = allocated(avformat_alloc_context());
  format->pb = allocated(avio_alloc_context(allocated(av_malloc(READ_BYTES)), READ_BYTES, 0, source, read_bytes, NULL,
                                            source->is_file ? seek_bytes : NULL));
  format->io_open = refuse_to_open;
  format->protocol_whitelist = allocated(av_strdup("none"));
  format->codec_whitelist = allocated(av_strdup(PROBED_CODECS));
  format->max_streams = MAX_STREAMS;
  format->flags |= AVFMT_FLAG_FAST_SEEK; // Or an MP3 is fetched all the way up to the time sought.
  checked(avformat_open_input(&source->format, "", recognise(format->pb), NULL), "The file is damaged or cut short");
  int64_t start_us;
  (is_mp4(source) ? measure_mp4 : measure_by_reading)(source, &start_us);
  source->shift_us = source->offset_us + (source->is_file ? -start_us : packed_audio_start_us(source));
  source->reached_us = INT64_MIN;
}

bool source_read(Source *source, AVPacket *packet) {
  int result;
  do result = av_read_frame(source->format, packet);
  while (result == AVERROR(EAGAIN));
  if (result >= 0 && packet->flags & AV_PKT_FLAG_CORRUPT && is_mp4(source) && avio_feof(source->format->pb)) {
    av_packet_unref(packet); // Only a part of it has come.
    result = AVERROR_INVALIDDATA;
  }
  source->has_ended = result == AVERROR_EOF || (result < 0 && avio_feof(source->format->pb));
  source->is_cut_short = source->has_ended && source->is_file && result != AVERROR_EOF;
  if (source->has_ended) return false;
  checked(result, "The file is damaged");
  if (av_packet_get_side_data(packet, AV_PKT_DATA_ENCRYPTION_INFO, NULL))
    host_fail("encrypted", "The stream is protected by DRM, which this TV does not have");
  return true;
}

void source_seek(Source *source, int stream, int64_t time_us) {
  int64_t time = FFMAX(time_us, source->offset_us) - source->shift_us;
  if (stream >= 0) time = av_rescale_q(time, AV_TIME_BASE_Q, source->format->streams[stream]->time_base);
  // A transport stream is searched by decoding time, which passes over its first key frame.
  bool has_moved = time_us <= source->offset_us && is_transport_stream(source)
                       ? av_seek_frame(source->format, stream, 0, AVSEEK_FLAG_BYTE) >= 0
                       : av_seek_frame(source->format, stream, time, AVSEEK_FLAG_BACKWARD) >= 0 ||
                             av_seek_frame(source->format, stream, time, 0) >= 0;
  source->has_ended = !has_moved;
  source->is_cut_short = false;
  source->splice_us = 0;
  source->reached_us = INT64_MIN;
}
