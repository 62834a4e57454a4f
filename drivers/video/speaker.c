#include "video/speaker.h"

#include "base/clock.h"
#include "video/codecs.h"
#include "video/decoder.h"

#include <stdlib.h>
#include <string.h>

enum {
  RING_FRAMES = 1 << 16,
  // Sound this close to its time is joined to what came before: a click is worse than the offset.
  JOIN_FRAMES = SAMPLE_RATE * 30 / 1000,
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t written = PTHREAD_COND_INITIALIZER;
static int16_t ring[RING_FRAMES][AUDIO_CHANNELS];
static int64_t written_to, last_sound; // The second outlasts a change of channel.
static int heard_decoder, volume = 100;
static bool is_muted;

int64_t speaker_position_at(int64_t time_us) { return time_us * (SAMPLE_RATE / 1000) / MILLISECOND_US; }

void speaker_write(int decoder, const int16_t *samples, size_t frames, int64_t due_us) {
  pthread_mutex_lock(&lock);
  if (decoder == heard_decoder) {
    int64_t position = speaker_position_at(due_us);
    if (llabs(position - written_to) < JOIN_FRAMES) position = written_to;
    for (int64_t at = position - written_to > RING_FRAMES ? position - RING_FRAMES : written_to; at < position; at++)
      memset(ring[at & (RING_FRAMES - 1)], 0, sizeof *ring);
    for (size_t i = 0; i < frames; i++)
      memcpy(ring[(position + i) & (RING_FRAMES - 1)], samples + i * AUDIO_CHANNELS, sizeof *ring);
    last_sound = written_to = position + frames;
    pthread_cond_signal(&written);
  }
  pthread_mutex_unlock(&lock);
}

void speaker_clear(int decoder) {
  pthread_mutex_lock(&lock);
  if (decoder == heard_decoder) written_to = 0;
  pthread_mutex_unlock(&lock);
}

void speaker_read(int64_t position, int16_t *samples, size_t frames) {
  pthread_mutex_lock(&lock);
  int gain = is_muted ? 0 : volume * volume; // Squared, so that equal steps sound about equal.
  for (int64_t at = position; at < position + (int64_t)frames; at++) {
    bool is_held = at < written_to && at >= written_to - RING_FRAMES;
    for (int channel = 0; channel < AUDIO_CHANNELS; channel++)
      *samples++ = is_held ? ring[at & (RING_FRAMES - 1)][channel] * gain / (100 * 100) : 0;
  }
  pthread_mutex_unlock(&lock);
}

void speaker_await_sound(int64_t position) {
  pthread_mutex_lock(&lock);
  while (last_sound <= position) pthread_cond_wait(&written, &lock);
  pthread_mutex_unlock(&lock);
}

bool speaker_has_sound(int64_t position) {
  pthread_mutex_lock(&lock);
  bool has_sound = last_sound > position;
  pthread_mutex_unlock(&lock);
  return has_sound;
}

static void set(Call *call) {
  int new_volume = optional_int_argument(call, "volume", 0, 100, volume);
  bool muted = optional_bool_argument(call, "muted", is_muted);
  int decoder = has_argument(call, "decoder") ? device_argument(call, "decoder", decoder_count()) : heard_decoder;
  if (call->error.code) return;
  pthread_mutex_lock(&lock);
  if (decoder != heard_decoder) written_to = 0;
  volume = new_volume;
  is_muted = muted;
  heard_decoder = decoder;
  pthread_mutex_unlock(&lock);
}

const Method SPEAKER_METHODS[] = {{"audio.set", set}, {0}};
