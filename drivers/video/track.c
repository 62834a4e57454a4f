#include "video/track.h"

#include "base/buffer.h"
#include "base/clock.h"
#include "base/loop.h"
#include "video/display.h"
#include "video/speaker.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_QUEUED_BYTES = 32 << 20 };
// A machine too slow for the stream skips to a later key frame, and so stays near the sound.
#define MAX_BACKLOG_US (1500 * MILLISECOND_US)
#define LATE_US (80 * MILLISECOND_US)
#define MAX_FREEZE_US (200 * MILLISECOND_US)
#define SOUND_LEAD_US (120 * MILLISECOND_US)

typedef struct Piece {
  struct Piece *next;
  int64_t due_us;
  bool follows_gap;
  size_t size;
  uint8_t bytes[];
} Piece;

struct Track {
  char codec[32];
  int plane;
  pthread_mutex_t lock; // Guards all below, and is held while presenting.
  pthread_cond_t changed;
  Piece *first, **end;
  size_t queued_bytes;
  bool has_gap, is_abandoned;
  Stopwatch stopwatch;
  TrackProgress progress;
};

static void drop_queue(Track *track) {
  for (Piece *next; track->first; track->first = next) {
    next = track->first->next;
    free(track->first);
  }
  track->end = &track->first;
  track->queued_bytes = 0;
  track->has_gap = true;
}

// False if the track was abandoned meanwhile. The lock is held on return.
static bool lock_at(Track *track, int64_t time_us) {
  pthread_mutex_lock(&track->lock);
  while (!track->is_abandoned && time_us != NO_TIME) {
    if (track->stopwatch.is_paused)
      pthread_cond_wait(&track->changed, &track->lock);
    else if (stopwatch_read(&track->stopwatch) < time_us)
      wait_until(&track->changed, &track->lock, time_us + track->stopwatch.lost_us);
    else
      break;
  }
  return !track->is_abandoned;
}

static void note_presented(Track *track) {
  if (!track->progress.frames++) loop_wake();
  track->progress.presented_at_us = stopwatch_read(&track->stopwatch);
}

static void present_picture(void *context, Picture *picture, int64_t due_us) {
  Track *track = context;
  TrackProgress *progress = &track->progress;
  bool is_wanted = lock_at(track, due_us);
  if (is_wanted && progress->frames) {
    int64_t now = stopwatch_read(&track->stopwatch);
    bool is_late = due_us != NO_TIME && now - due_us > LATE_US;
    progress->late_frames += is_late;
    is_wanted = due_us != NO_TIME && (!is_late || now - progress->presented_at_us > MAX_FREEZE_US);
  }
  if (is_wanted) {
    progress->width = picture->width;
    progress->height = picture->height;
    progress->is_deinterlaced = picture->was_interlaced;
    display_show(track->plane, picture);
    note_presented(track);
  } else {
    codecs()->free_picture(picture);
  }
  pthread_mutex_unlock(&track->lock);
}

static void present_sound(void *context, const int16_t *samples, size_t frames, int64_t due_us) {
  Track *track = context;
  if (lock_at(track, due_us - SOUND_LEAD_US)) {
    speaker_write(track->plane, samples, frames, due_us + track->stopwatch.lost_us);
    note_presented(track);
  }
  pthread_mutex_unlock(&track->lock);
}

// NULL once the track is abandoned.
static Piece *take_piece(Track *track, int64_t *now) {
  pthread_mutex_lock(&track->lock);
  while (!track->is_abandoned && !track->first) pthread_cond_wait(&track->changed, &track->lock);
  Piece *piece = track->is_abandoned ? NULL : track->first;
  *now = stopwatch_read(&track->stopwatch);
  if (piece) {
    track->queued_bytes -= piece->size;
    if (!(track->first = piece->next)) track->end = &track->first;
  }
  pthread_mutex_unlock(&track->lock);
  return piece;
}

static void *run(void *context) {
  Track *track = context;
  CodecOutput output = {present_picture, present_sound, track};
  Codec *codec = codecs() ? codecs()->open(track->codec, output, codecs_hardware_is_preferred()) : NULL;
  if (!codec) {
    pthread_mutex_lock(&track->lock);
    track->progress.is_unsupported = true;
    pthread_mutex_unlock(&track->lock);
    loop_wake();
  }
  bool is_behind = false, has_gap = false;
  int64_t now;
  for (Piece *piece; (piece = take_piece(track, &now)); free(piece)) {
    // However old the first key frame is, it makes the still. Only this thread writes the count.
    if (piece->due_us != NO_TIME && track->progress.frames)
      is_behind = now - piece->due_us > (is_behind ? 0 : MAX_BACKLOG_US);
    has_gap |= piece->follows_gap || is_behind;
    if (!codec || is_behind) continue;
    if (has_gap) codecs()->restart(codec);
    has_gap = false;
    codecs()->decode(codec, piece->bytes, piece->size, piece->due_us);
  }
  if (codec) codecs()->close(codec);
  drop_queue(track);
  free(track);
  return NULL;
}

Track *track_start(const char *codec, int plane) {
  Track *track = allocate(sizeof *track);
  *track = (Track){.plane = plane,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .changed = PTHREAD_COND_INITIALIZER,
                   .end = &track->first,
                   .progress.presented_at_us = NO_TIME};
  snprintf(track->codec, sizeof track->codec, "%s", codec);
  pthread_t thread;
  if (pthread_create(&thread, NULL, run, track)) {
    free(track);
    return NULL;
  }
  pthread_detach(thread);
  return track;
}

bool track_push(Track *track, const uint8_t *bytes, size_t size, int64_t due_us) {
  Piece *piece = allocate(sizeof *piece + size + CODEC_PADDING);
  piece->due_us = due_us;
  piece->size = size;
  memcpy(piece->bytes, bytes, size);

  pthread_mutex_lock(&track->lock);
  bool fits = track->queued_bytes + size <= MAX_QUEUED_BYTES;
  if (!fits) drop_queue(track);
  piece->follows_gap = track->has_gap;
  track->has_gap = false;
  track->queued_bytes += size;
  *track->end = piece;
  track->end = &piece->next;
  pthread_cond_signal(&track->changed);
  pthread_mutex_unlock(&track->lock);
  return fits;
}

void track_mark_gap(Track *track) {
  pthread_mutex_lock(&track->lock);
  track->has_gap = true;
  pthread_mutex_unlock(&track->lock);
}

void track_set_stopwatch(Track *track, Stopwatch stopwatch) {
  pthread_mutex_lock(&track->lock);
  track->stopwatch = stopwatch;
  pthread_cond_signal(&track->changed);
  pthread_mutex_unlock(&track->lock);
}

TrackProgress track_progress(Track *track) {
  pthread_mutex_lock(&track->lock);
  TrackProgress progress = track->progress;
  pthread_mutex_unlock(&track->lock);
  return progress;
}

void track_abandon(Track *track) {
  pthread_mutex_lock(&track->lock);
  track->is_abandoned = true;
  pthread_cond_signal(&track->changed);
  pthread_mutex_unlock(&track->lock);
}
