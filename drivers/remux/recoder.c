#include "remux/recoder.h"

#include "remux/host.h"

#include <libavutil/audio_fifo.h>
#include <libavutil/avstring.h>
#include <libswresample/swresample.h>

static const char CODECS[] = "flac,vorbis,opus,alac,pcm_u8,pcm_s16le,pcm_s16be,pcm_s24le,pcm_s24be,pcm_s32le,pcm_s32be,"
                             "pcm_f32le,pcm_f32be,pcm_f64le,pcm_alaw,pcm_mulaw,adpcm_ms,adpcm_ima_wav";
enum { SAMPLE_RATE = 48000, CHANNELS = 2, BIT_RATE = 384000, MAX_DRIFT_SAMPLES = SAMPLE_RATE / 5 };
static const AVRational SAMPLES = {1, SAMPLE_RATE};

struct Recoder {
  AVCodecContext *decoder, *encoder;
  SwrContext *resampler;
  AVAudioFifo *waiting;
  AVFrame *decoded, *frame;
  int64_t next_sample; // The time of the first that is waiting.
  bool has_ended;
};

bool recoder_takes(enum AVCodecID codec) {
  return av_match_name(avcodec_get_name(codec), CODECS) && avcodec_find_decoder(codec);
}

Recoder *recoder_open(const AVCodecParameters *taken, AVCodecParameters *made) {
  Recoder *self = allocated(av_malloc(sizeof *self));
  *self = (Recoder){
      .decoder = allocated(avcodec_alloc_context3(avcodec_find_decoder(taken->codec_id))),
      .encoder = allocated(avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_MP2))),
      .resampler = allocated(swr_alloc()),
      .waiting = allocated(av_audio_fifo_alloc(AV_SAMPLE_FMT_S16, CHANNELS, SAMPLE_RATE)),
      .decoded = allocated(av_frame_alloc()),
      .frame = allocated(av_frame_alloc()),
      .next_sample = AV_NOPTS_VALUE,
  };
  checked(avcodec_parameters_to_context(self->decoder, taken), "The sound cannot be decoded");
  self->decoder->pkt_timebase = AV_TIME_BASE_Q;
  checked(avcodec_open2(self->decoder, NULL, NULL), "The sound cannot be decoded");
  self->encoder->sample_fmt = AV_SAMPLE_FMT_S16;
  self->encoder->sample_rate = SAMPLE_RATE;
  self->encoder->time_base = SAMPLES;
  self->encoder->bit_rate = BIT_RATE;
  av_channel_layout_default(&self->encoder->ch_layout, CHANNELS);
  checked(avcodec_open2(self->encoder, NULL, NULL), "The sound cannot be encoded");
  checked(avcodec_parameters_from_context(made, self->encoder), "The sound cannot be encoded");
  return self;
}

static AVFrame *blank_frame(Recoder *self) {
  av_frame_unref(self->frame);
  self->frame->format = AV_SAMPLE_FMT_S16;
  self->frame->sample_rate = SAMPLE_RATE;
  av_channel_layout_default(&self->frame->ch_layout, CHANNELS);
  return self->frame;
}

// Samples are counted, as containers round their times. The container is believed again after a gap.
static void follow_time(Recoder *self, int64_t time_us) {
  if (time_us == AV_NOPTS_VALUE) return;
  int64_t sample = av_rescale_q(time_us, AV_TIME_BASE_Q, SAMPLES) - av_audio_fifo_size(self->waiting);
  if (self->next_sample == AV_NOPTS_VALUE || sample > self->next_sample + MAX_DRIFT_SAMPLES) self->next_sample = sample;
}

static void resample(Recoder *self, AVFrame *decoded) {
  if (decoded->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC)
    av_channel_layout_default(&decoded->ch_layout, decoded->ch_layout.nb_channels);
  if (swr_convert_frame(self->resampler, blank_frame(self), decoded) < 0) {
    swr_close(self->resampler); // A closed context takes on the frame's format, which has changed.
    checked(swr_convert_frame(self->resampler, blank_frame(self), decoded), "The sound cannot be mixed to stereo");
  }
  follow_time(self, decoded->pts);
  checked(av_audio_fifo_write(self->waiting, (void **)self->frame->data, self->frame->nb_samples), "Out of memory");
}

void recoder_push(Recoder *self, const AVPacket *packet) {
  self->has_ended = !packet;
  avcodec_send_packet(self->decoder, packet); // A damaged frame is only a click.
  while (avcodec_receive_frame(self->decoder, self->decoded) >= 0) resample(self, self->decoded);
}

bool recoder_pull(Recoder *self, AVPacket *packet) {
  int size = self->encoder->frame_size;
  while (avcodec_receive_packet(self->encoder, packet) < 0) {
    if (av_audio_fifo_size(self->waiting) < (self->has_ended ? 1 : size)) return false;
    AVFrame *frame = blank_frame(self);
    frame->nb_samples = size;
    checked(av_frame_get_buffer(frame, 0), "Out of memory");
    av_samples_set_silence(frame->data, 0, size, CHANNELS, AV_SAMPLE_FMT_S16);
    av_audio_fifo_read(self->waiting, (void **)frame->data, size);
    frame->pts = self->next_sample == AV_NOPTS_VALUE ? 0 : self->next_sample;
    self->next_sample = frame->pts + size;
    checked(avcodec_send_frame(self->encoder, frame), "The sound cannot be encoded");
  }
  av_packet_rescale_ts(packet, SAMPLES, AV_TIME_BASE_Q);
  return true;
}

void recoder_close(Recoder *self) {
  if (!self) return;
  avcodec_free_context(&self->decoder);
  avcodec_free_context(&self->encoder);
  swr_free(&self->resampler);
  av_audio_fifo_free(self->waiting);
  av_frame_free(&self->decoded);
  av_frame_free(&self->frame);
  av_free(self);
}
