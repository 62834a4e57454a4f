// The exchange with the host, which is all the I/O that this program has.
//
// The host writes lines:
//   file OFFSET_MS SIZE, feed OFFSET_MS LANGUAGE   add a source; a size of -1 is unknown
//   open                                           answered with the tracks
//   next                                           packets, then an answer that says whether the stream has ended
//   seek MS                                        answered with the key frame's time
//   bytes COUNT                                    and that many bytes: the reply to a read
// The program writes messages: a type, a big-endian size of 32 bits, and a body. A body is JSON, except that
// packets follow a big-endian time of 64 bits, in milliseconds.
#pragma once

#include <libavutil/bprint.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdnoreturn.h>

// The next line. The program ends when there is none.
const char *host_command(void);
// Gives the number of bytes, which is 0 at the source's end.
int host_read(int source, int64_t offset, uint8_t *bytes, int length);
void host_answer(const char *json);
void host_send_packets(const uint8_t *packets, int size, int64_t end_ms);
// `kind` is a RemuxFailure of runtime/host/media/remux/types.ts.
noreturn void host_fail(const char *kind, const char *format, ...) __attribute__((format(printf, 2, 3)));

// These pass on what FFmpeg gave, unless it is a failure.
int checked(int result, const char *what_failed);
void *allocated(void *memory);

// Appends `,"name":"text"`.
void json_add_text(AVBPrint *json, const char *name, const char *text);
