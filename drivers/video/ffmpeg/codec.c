#include "video/ffmpeg/module.h"

#include <string.h>

// Only what is broadcast: the air cannot steer its bytes into FFmpeg's other decoders.
static const char *const BROADCAST_CODECS[] = {"mpeg1video", "mpeg2video", "h264",     "hevc", "mp1", "mp2",
                                               "mp3",        "aac",        "aac_latm", "ac3",  "eac3"};
enum { MAX_PIXELS = 8192 * 4352, FIELDS = 2, DEFAULT_FRAME_US = 40000 };
// A decoder holds at most 16 pictures, and the picture order count goes up by two for each.
enum { MAX_ORDER_STEP = 2 * 16 + 2 };

struct Codec {
  CodecOutput output;
  AVCodecParserContext *parser;
  AVCodecContext *parsed, *context; // The parser scribbles on a context, so it has its own.
  AVPacket *packet;
  AVFrame *frame;
  int64_t next_due_us;
  HardwareDecoder hardware;
  Deinterlacer deinterlacer;
  Resampler resampler;

  bool awaits_key_frame, has_shown_still;
  AVPacket *key_frame[FIELDS];
  int key_frame_parts;
  int64_t highest_order; // Of the pictures since the last key frame.
};

static bool is_video(const Codec *codec) { return codec->context->codec_type == AVMEDIA_TYPE_VIDEO; }

static int64_t duration_us(const Codec *codec, const AVFrame *frame) {
  if (!is_video(codec)) return frame->sample_rate > 0 ? frame->nb_samples * SECOND_US / frame->sample_rate : 0;
  AVRational rate = codec->context->framerate;
  return rate.num > 0 && rate.den > 0 && rate.num >= rate.den ? SECOND_US * rate.den / rate.num : DEFAULT_FRAME_US;
}

static void put_out_frames(Codec *codec, AVCodecContext *context) {
  AVFrame *frame = codec->frame;
  while (avcodec_receive_frame(context, frame) >= 0) {
    if (context == codec->hardware.context) hardware_complete(&codec->hardware, frame);
    if (frame->pts == NO_TIME) // Only every so many frames need carry a timestamp.
      frame->pts = codec->next_due_us;
    if (frame->pts == NO_TIME) continue;
    codec->next_due_us = frame->pts + duration_us(codec, frame);
    if (is_video(codec))
      deinterlacer_push(&codec->deinterlacer, frame, codec->output);
    else
      resampler_push(&codec->resampler, frame, codec->output);
  }
}

static void send_packet(Codec *codec, const AVPacket *packet) {
  HardwareDecoder *hardware = &codec->hardware;
  bool uses_hardware = packet ? hardware_open(hardware, codec->context) : hardware->context != NULL;
  AVCodecContext *context = uses_hardware ? hardware->context : codec->context;
  avcodec_send_packet(context, packet);
  put_out_frames(codec, context);
  if (uses_hardware && !hardware_keeps_up(hardware)) codec->awaits_key_frame = true;
}

// A decoder holds frames back to reorder them. Draining it gets the key frame on the screen at once.
static bool show_still(Codec *codec) {
  for (int i = 0; i < codec->key_frame_parts; i++) avcodec_send_packet(codec->context, codec->key_frame[i]);
  avcodec_send_packet(codec->context, NULL);
  bool is_decoded = avcodec_receive_frame(codec->context, codec->frame) >= 0;
  if (is_decoded) {
    hardware_learn(&codec->hardware, codec->frame);
    codec->frame->pts = NO_TIME;
    deinterlacer_push(&codec->deinterlacer, codec->frame, codec->output);
    deinterlacer_finish(&codec->deinterlacer, codec->output);
  }
  avcodec_flush_buffers(codec->context);
  return is_decoded;
}

static void forget_key_frame(Codec *codec) {
  while (codec->key_frame_parts) av_packet_unref(codec->key_frame[--codec->key_frame_parts]);
}

static void look_for_key_frame(Codec *codec) {
  const AVCodecParserContext *parser = codec->parser;
  bool is_key = parser->key_frame == 1 || parser->pict_type == AV_PICTURE_TYPE_I;
  if ((!is_key && !codec->key_frame_parts) || av_packet_ref(codec->key_frame[codec->key_frame_parts], codec->packet))
    return;
  // H.264's parser hands over each field of a picture on its own.
  bool is_field =
      codec->context->codec_id == AV_CODEC_ID_H264 && (parser->picture_structure == AV_PICTURE_STRUCTURE_TOP_FIELD ||
                                                       parser->picture_structure == AV_PICTURE_STRUCTURE_BOTTOM_FIELD);
  if (++codec->key_frame_parts < FIELDS && is_field) return;
  codec->has_shown_still = codec->has_shown_still || show_still(codec);
  codec->awaits_key_frame = !codec->has_shown_still;
  for (int i = 0; codec->has_shown_still && i < codec->key_frame_parts; i++) send_packet(codec, codec->key_frame[i]);
  forget_key_frame(codec);
}

// H.264 and HEVC count pictures on through key frames other than IDR pictures, where the count is 0. When a
// splice breaks the count, a decoder throws pictures away as out of order, or predicts from the wrong ones.
static bool is_splice(Codec *codec) {
  int64_t order = codec->parser->output_picture_number, step = order - codec->highest_order;
  bool is_key = codec->parser->key_frame == 1;
  if (is_key || step > 0) codec->highest_order = order;
  return is_key && order && (step <= 0 || step > MAX_ORDER_STEP);
}

static void drain(Codec *codec) {
  send_packet(codec, NULL);
  hardware_close(&codec->hardware); // It cannot be flushed, only opened anew.
  avcodec_flush_buffers(codec->context);
}

static int parse(Codec *codec, const uint8_t *bytes, size_t size, int64_t due_us) {
  AVPacket *packet = codec->packet;
  int used =
      av_parser_parse2(codec->parser, codec->parsed, &packet->data, &packet->size, bytes, size, due_us, due_us, 0);
  packet->pts = codec->parser->pts;
  if (!packet->size) return used;
  if (is_splice(codec)) drain(codec);
  if (codec->awaits_key_frame)
    look_for_key_frame(codec);
  else
    send_packet(codec, packet);
  return used;
}

void codec_decode(Codec *codec, const uint8_t *bytes, size_t size, int64_t due_us) {
  while (size && codec->parser) {
    int used = parse(codec, bytes, size, due_us);
    if (used < 0 || (!used && !codec->packet->size)) return;
    bytes += used;
    size -= used;
    due_us = NO_TIME;
  }
}

static void start_stream(Codec *codec) {
  av_parser_close(codec->parser);
  codec->parser = av_parser_init(codec->context->codec_id);
  codec->awaits_key_frame = is_video(codec);
  codec->next_due_us = NO_TIME;
  forget_key_frame(codec);
}

void codec_restart(Codec *codec) {
  if (codec->parser && is_video(codec) && !codec->awaits_key_frame) parse(codec, NULL, 0, NO_TIME);
  drain(codec);
  deinterlacer_finish(&codec->deinterlacer, codec->output);
  start_stream(codec);
}

static const AVCodec *find_decoder(const char *name) {
  for (size_t i = 0; i < sizeof BROADCAST_CODECS / sizeof *BROADCAST_CODECS; i++)
    if (!strcmp(name, BROADCAST_CODECS[i])) return avcodec_find_decoder(avcodec_descriptor_get_by_name(name)->id);
  return NULL;
}

Codec *codec_open(const char *name, CodecOutput output, bool prefers_hardware) {
  const AVCodec *decoder = find_decoder(name);
  Codec *codec = decoder ? av_mallocz(sizeof *codec) : NULL;
  if (!codec) return NULL;
  *codec = (Codec){.output = output,
                   .hardware.is_wanted = prefers_hardware && decoder->type == AVMEDIA_TYPE_VIDEO,
                   .parsed = avcodec_alloc_context3(decoder),
                   .context = avcodec_alloc_context3(decoder),
                   .packet = av_packet_alloc(),
                   .frame = av_frame_alloc(),
                   .key_frame = {av_packet_alloc(), av_packet_alloc()}};
  if (codec->parsed && codec->context && codec->packet && codec->frame && codec->key_frame[0] && codec->key_frame[1]) {
    codec->context->max_pixels = MAX_PIXELS;
    codec->context->thread_count = 2; // Each further thread holds back one more frame.
    if (!avcodec_open2(codec->context, decoder, NULL)) {
      start_stream(codec);
      return codec;
    }
  }
  codec_close(codec);
  return NULL;
}

void codec_close(Codec *codec) {
  deinterlacer_finish(&codec->deinterlacer, codec->output);
  hardware_close(&codec->hardware);
  av_frame_free(&codec->hardware.model);
  resampler_free(&codec->resampler);
  av_parser_close(codec->parser);
  avcodec_free_context(&codec->parsed);
  avcodec_free_context(&codec->context);
  av_packet_free(&codec->packet);
  av_frame_free(&codec->frame);
  for (int i = 0; i < FIELDS; i++) av_packet_free(&codec->key_frame[i]);
  av_free(codec);
}
