// Plays the speaker on a sound card. The card's clock sets the pace; what it is given is what is due when it will be
// heard, so sound stays with the picture however the two clocks differ.
#include "base/clock.h"
#include "base/device.h"
#include "video/codecs.h"
#include "video/outputs.h"
#include "video/speaker.h"

#include <alsa/asoundlib.h>

enum {
  BLOCK_FRAMES = SAMPLE_RATE / 100,
  BUFFER_US = 80000, // Less than the time by which tracks write ahead.
  DRIFT_FRAMES = SAMPLE_RATE * 2 / 1000,
  JUMP_FRAMES = SAMPLE_RATE * 50 / 1000,
  SMOOTHING_BLOCKS = 64,
  // An amplifier takes time to lock on again, so the card runs on through a change of channel.
  IDLE_FRAMES = SAMPLE_RATE * 5,
  REOPEN_SECONDS = 1,
};

typedef struct {
  int64_t position; // The speaker's next frame.
  double lag;       // By how many frames the sound has lately been behind.
} Playhead;

static char *device_name;
static snd_pcm_t *pcm;

static void ignore_report(UNUSED const char *file, UNUSED int line, UNUSED const char *function, UNUSED int code,
                          UNUSED const char *format, ...) {}

static int open_card(void) {
  // A blocking open would wait for a busy card for ever.
  int result = snd_pcm_open(&pcm, device_name, SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK);
  if (result < 0) return result;
  result = snd_pcm_set_params(pcm, SND_PCM_FORMAT_S16, SND_PCM_ACCESS_RW_INTERLEAVED, AUDIO_CHANNELS, SAMPLE_RATE, true,
                              BUFFER_US);
  if (result >= 0) result = snd_pcm_nonblock(pcm, false);
  if (result < 0) snd_pcm_close(pcm);
  return result;
}

// Drift is made up by spreading one frame more or less over the block, which does not click.
static void read_block(Playhead *head, int64_t due_position, int16_t block[BLOCK_FRAMES][AUDIO_CHANNELS]) {
  if (llabs(due_position - head->position) > JUMP_FRAMES) *head = (Playhead){due_position, 0};
  head->lag += (due_position - head->position - head->lag) / SMOOTHING_BLOCKS;
  int slip = (head->lag > DRIFT_FRAMES) - (head->lag < -DRIFT_FRAMES), frames = BLOCK_FRAMES + slip;
  int16_t source[BLOCK_FRAMES + 2][AUDIO_CHANNELS];
  speaker_read(head->position, *source, BLOCK_FRAMES + 2);
  for (int i = 0; i < BLOCK_FRAMES; i++) {
    int at = i * frames / BLOCK_FRAMES, share = i * frames % BLOCK_FRAMES;
    for (int channel = 0; channel < AUDIO_CHANNELS; channel++)
      block[i][channel] =
          (source[at][channel] * (BLOCK_FRAMES - share) + source[at + 1][channel] * share) / BLOCK_FRAMES;
  }
  head->position += frames;
  head->lag -= slip;
}

// A negative error code if the card stopped.
static int play_block(Playhead *head) {
  snd_pcm_sframes_t delay;
  int result = snd_pcm_delay(pcm, &delay);
  if (result < 0) return result;
  int16_t block[BLOCK_FRAMES][AUDIO_CHANNELS];
  read_block(head, speaker_position_at(now_us()) + delay, block);
  for (snd_pcm_sframes_t done = 0, written; done < BLOCK_FRAMES; done += written)
    if ((written = snd_pcm_writei(pcm, block[done], BLOCK_FRAMES - done)) < 0) return written;
  return 0;
}

// Returns 0 when there has long been nothing to hear, or the error from which the card does not recover.
static int play(void) {
  Playhead head = {0};
  int result = snd_pcm_prepare(pcm);
  while (result >= 0 && speaker_has_sound(speaker_position_at(now_us()) - IDLE_FRAMES)) {
    if ((result = play_block(&head)) >= 0) continue;
    result = snd_pcm_recover(pcm, result, true); // From an underrun, or from the board's sleep.
    head = (Playhead){0};
  }
  return result < 0 ? result : snd_pcm_drop(pcm);
}

static void *run(UNUSED void *context) {
  for (;;) {
    speaker_await_sound(speaker_position_at(now_us()));
    int result = play();
    if (result >= 0) continue;
    Error error = {0};
    fail(&error, ERROR_IO, "Sound device %s stopped: %s", device_name, snd_strerror(result));
    device_warn(&error);
    snd_pcm_close(pcm);
    do sleep(REOPEN_SECONDS);
    while (open_card() < 0);
  }
  return NULL;
}

static void explain(int code, const char *name, Error *error) {
  switch (code) {
  case EBUSY:
  case EAGAIN: fail(error, ERROR_BUSY, "Sound device %s is busy: stop the program that is playing on it", name); break;
  case EACCES:
  case EPERM: fail(error, ERROR_IO, "Sound device %s is forbidden: add this user to the group audio", name); break;
  case ENOENT:
  case ENODEV:
  case ENXIO:
    fail(error, ERROR_NOT_FOUND,
         "Sound device %s is missing: name one that aplay -L lists, as a user in the group audio", name);
    break;
  default:
    fail(error, ERROR_UNSUPPORTED, "Sound device %s cannot play 48 kHz stereo (%s): name a plughw device", name,
         snd_strerror(code));
  }
}

void alsa_open(const char *name, Error *error) {
  snd_lib_error_set_handler(ignore_report); // It would print many lines for each failure.
  device_name = strdup(name);
  pthread_t thread;
  int result = device_name ? open_card() : -ENOMEM;
  if (result < 0)
    explain(-result, name, error);
  else if ((result = pthread_create(&thread, NULL, run, NULL)))
    fail(error, ERROR_LIMIT, "no thread for the sound: %s", strerror(result));
}
