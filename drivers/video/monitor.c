#include "video/monitor.h"

#include "base/clock.h"
#include "rpc/connection.h"
#include "video/display.h"
#include "video/speaker.h"

#define SOUND_INTERVAL_US (20 * MILLISECOND_US)
// Sound is sent a little before it is due, so that the listener's buffer does not put it behind the picture.
#define SOUND_AHEAD_US (60 * MILLISECOND_US)
enum { MAX_SOUND_FRAMES = SAMPLE_RATE / 4 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t wanted = PTHREAD_COND_INITIALIZER;
static bool is_watched;
static Buffer outbox; // The newest picture that the loop has not sent.
static uint64_t outbox_cuts;

static int64_t sound_position;
static void send_sound(void *);
static Timer sound_timer = {.fire = send_sound};

static void pack_output(Buffer *out, int64_t time_us, const char *key, const void *bytes, size_t size) {
  pack_map(out, 2);
  pack_int_field(out, "timeUs", time_us);
  pack_string(out, key);
  pack_binary(out, bytes, size);
}

static void *run_encoder(UNUSED void *context) {
  Frame frame = {0};
  JpegEncoder *encoder = NULL;
  while (codecs()) {
    pthread_mutex_lock(&lock);
    while (!is_watched) pthread_cond_wait(&wanted, &lock);
    pthread_mutex_unlock(&lock);

    display_await_change(frame.revision, NO_TIME);
    int64_t shown_at_us = now_us();
    display_compose(&frame);
    size_t size;
    const uint8_t *jpeg =
        codecs()->encode_jpeg(&encoder, frame.rgba, display_bounds().width, display_bounds().height, &size);
    if (!jpeg) continue;
    pthread_mutex_lock(&lock);
    buffer_consume(&outbox, outbox.size);
    pack_output(&outbox, shown_at_us, "jpeg", jpeg, size);
    outbox_cuts = frame.cuts;
    pthread_mutex_unlock(&lock);
    loop_wake();
  }
  return NULL;
}

static void send_picture(UNUSED void *context) {
  pthread_mutex_lock(&lock);
  if (outbox.size && !display_has_cut_since(outbox_cuts)) rpc_notify(TOPIC_MONITOR, "monitor.picture", &outbox);
  buffer_free(&outbox);
  pthread_mutex_unlock(&lock);
}

static void set_watched(bool watched) {
  pthread_mutex_lock(&lock);
  is_watched = watched;
  pthread_cond_signal(&wanted);
  pthread_mutex_unlock(&lock);
}

static void send_sound(UNUSED void *context) {
  static int16_t samples[MAX_SOUND_FRAMES * AUDIO_CHANNELS];
  if (!rpc_has_subscriber(TOPIC_MONITOR)) {
    set_watched(false);
    return;
  }
  int64_t until_us = now_us() + SOUND_AHEAD_US, end = speaker_position_at(until_us);
  int64_t frames =
      end - sound_position > MAX_SOUND_FRAMES ? speaker_position_at(SOUND_INTERVAL_US) : end - sound_position;
  speaker_read(end - frames, samples, frames);
  sound_position = end;
  Buffer sound = {0};
  pack_output(&sound, until_us - frames * SECOND_US / SAMPLE_RATE, "pcm", samples,
              frames * AUDIO_CHANNELS * sizeof *samples);
  rpc_notify(TOPIC_MONITOR, "monitor.sound", &sound);
  timer_start(&sound_timer, SOUND_INTERVAL_US);
}

static void start(Call *call) {
  static bool has_encoder;
  if (!has_encoder) {
    pthread_t thread;
    if (!codecs_are_installed() || pthread_create(&thread, NULL, run_encoder, NULL)) {
      fail(&call->error, ERROR_UNSUPPORTED, "the monitor needs FFmpeg's libraries");
      return;
    }
    has_encoder = true;
    loop_on_wake(send_picture, NULL);
  }
  connection_subscribe(call->connection, TOPIC_MONITOR);
  set_watched(true);
  display_touch(); // A newcomer gets a picture even of a still screen.
  timer_start(&sound_timer, 0);
}

const Method MONITOR_METHODS[] = {{"monitor.start", start}, {0}};
