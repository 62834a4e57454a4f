// The sound output: one decoder's samples, laid out by the time at which they are heard.
#pragma once

#include "rpc/call.h"

// Any thread may call these.
void speaker_write(int decoder, const int16_t *samples, size_t frames, int64_t due_us);
void speaker_clear(int decoder);
// Fills `samples` with what is heard from frame `position` on, after the volume control.
void speaker_read(int64_t position, int16_t *samples, size_t frames);
// Returns once something has been written that is heard after that position.
void speaker_await_sound(int64_t position);
bool speaker_has_sound(int64_t position);
int64_t speaker_position_at(int64_t time_us);

extern const Method SPEAKER_METHODS[];
