#include "remux/output.h"

#include "remux/host.h"

// ZERO_PTS in runtime/host/media/remux/remuxer.ts.
static const int64_t ZERO_US = 10 * AV_TIME_BASE;
// A fragment holds all its pictures and then all its sound, which have to be mixed again.
static const int64_t MAX_INTERLEAVE_US = 12 * AV_TIME_BASE;
static const char CANNOT_CARRY[] = "The stream is damaged, or cannot be put in a transport stream";

static void add_stream(Output *self, Track *track) {
  AVStream *stream = allocated(avformat_new_stream(self->format, NULL));
  stream->id = track->pid;
  stream->disposition = track->stream->disposition;
  if (track->language) av_dict_set(&stream->metadata, "language", track->language, 0);
  recoder_close(track->recoder);
  if (track_is_recoded(track))
    track->recoder = recoder_open(track->stream->codecpar, stream->codecpar);
  else
    checked(avcodec_parameters_copy(stream->codecpar, track->stream->codecpar), CANNOT_CARRY);
  stream->codecpar->codec_tag = 0;
  track->last_dts_us = self->written_us[stream->index] = AV_NOPTS_VALUE;
  track->splice_us = 0;
}

static int take_waiting(Output *self, uint8_t **packets) { return avio_close_dyn_buf(self->format->pb, packets); }

static void drop(Output *self) {
  uint8_t *packets;
  take_waiting(self, &packets);
  av_free(packets);
  avformat_free_context(self->format);
  av_packet_free(&self->recoded);
}

void output_start(Output *self, Tracks *tracks) {
  if (self->format) drop(self);
  *self = (Output){.tracks = tracks, .recoded = allocated(av_packet_alloc())};
  checked(avformat_alloc_output_context2(&self->format, NULL, "mpegts", NULL), CANNOT_CARRY);
  checked(avio_open_dyn_buf(&self->format->pb), CANNOT_CARRY);
  self->format->max_interleave_delta = MAX_INTERLEAVE_US;
  self->format->avoid_negative_ts = AVFMT_AVOID_NEG_TS_DISABLED;
  self->format->output_ts_offset = ZERO_US;
  for (int i = 0; i < tracks->count; i++) add_stream(self, &tracks->all[i]);
  AVDictionary *options = NULL;
  av_dict_set_int(&options, "mpegts_copyts", 1, 0);
  av_dict_set_int(&options, "mpegts_service_id", SERVICE_ID, 0);
  av_dict_set_int(&options, "mpegts_pmt_start_pid", PMT_PID, 0);
  checked(avformat_write_header(self->format, &options), CANNOT_CARRY);
  av_dict_free(&options);
}

static void multiplex(Output *self, const Track *track, AVPacket *packet) {
  int index = packet->stream_index = track - self->tracks->all;
  bool is_first = self->written_us[index] == AV_NOPTS_VALUE;
  self->written_us[index] = packet->dts;
  self->end_us = FFMAX(self->end_us, packet->pts + packet->duration);
  av_packet_rescale_ts(packet, AV_TIME_BASE_Q, self->format->streams[index]->time_base);
  int result = av_interleaved_write_frame(self->format, packet);
  // A track that began well plays on past a damaged frame.
  if (is_first || result != AVERROR_INVALIDDATA) checked(result, CANNOT_CARRY);
}

static void recode(Output *self, const Track *track, const AVPacket *packet) {
  recoder_push(track->recoder, packet);
  while (recoder_pull(track->recoder, self->recoded)) multiplex(self, track, self->recoded);
}

// Between the frames of packed audio lie ID3 tags and, after damage, anything. The muxer would give up on them.
static bool is_stray(const Track *track, const AVPacket *packet) {
  const AVCodecParameters *codec = track->stream->codecpar;
  if (codec->codec_id != AV_CODEC_ID_AAC || codec->extradata_size) return !packet->size;
  return packet->size < 2 || packet->data[0] != 0xff || packet->data[1] < 0xf0;
}

void output_write(Output *self, Track *track, AVPacket *packet) {
  if (is_stray(track, packet)) return;
  if (track->recoder)
    recode(self, track, packet);
  else
    multiplex(self, track, packet);
}

void output_finish(Output *self) {
  if (self->is_finished) return;
  for (const Track *track = self->tracks->all; track < self->tracks->all + self->tracks->count; track++)
    if (track->recoder) recode(self, track, NULL);
  checked(av_write_trailer(self->format), CANNOT_CARRY);
  self->is_finished = true;
}

int64_t output_waiting_bytes(const Output *self) {
  uint8_t *packets;
  return avio_get_dyn_buf(self->format->pb, &packets);
}

// The muxer holds packets back for the track that is furthest behind, but only for so long.
static int64_t reached_us(const Output *self) {
  if (self->is_finished) return self->end_us;
  int64_t least = self->end_us;
  for (int i = 0; i < self->tracks->count; i++) least = FFMIN(least, self->written_us[i]);
  return FFMAX(least, self->end_us - MAX_INTERLEAVE_US);
}

void output_send(Output *self) {
  if (!output_waiting_bytes(self)) return;
  uint8_t *packets;
  int size = take_waiting(self, &packets);
  host_send_packets(allocated(packets), size, reached_us(self) / 1000);
  av_free(packets);
  checked(avio_open_dyn_buf(&self->format->pb), CANNOT_CARRY);
}
