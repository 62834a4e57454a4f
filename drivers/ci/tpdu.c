#include "ci/tpdu.h"

enum { LENGTH_SIZE = 4, MAX_QUEUED_BYTES = 4 * MAX_SPDU_SIZE };

void tpdu_write(Buffer *out, uint8_t tag, uint8_t connection, const uint8_t *data, size_t size) {
  write_header(out, tag, SHORT_TAG, 1 + size);
  write_number(out, connection, 1);
  buffer_append(out, data, size);
}

bool outbox_add(Outbox *outbox, Reader spdu) {
  if (outbox->queue.size + spdu.size > MAX_QUEUED_BYTES) return false;
  write_number(&outbox->queue, spdu.size, LENGTH_SIZE);
  buffer_append(&outbox->queue, spdu.bytes, spdu.size);
  return true;
}

void outbox_take(Outbox *outbox, Buffer *out, uint8_t connection, size_t max_size) {
  Reader queue = reader_of(&outbox->queue);
  if (!outbox->left) outbox->left = read_number(&queue, LENGTH_SIZE);
  Reader piece = read_part(&queue, outbox->left < max_size ? outbox->left : max_size);
  outbox->left -= piece.size;
  tpdu_write(out, outbox->left ? T_DATA_MORE : T_DATA_LAST, connection, piece.bytes, piece.size);
  buffer_consume(&outbox->queue, outbox->queue.size - queue.size);
}

void outbox_clear(Outbox *outbox) {
  buffer_free(&outbox->queue);
  outbox->left = 0;
}

bool spdu_gather(Buffer *spdu, Reader data) {
  if (spdu->size + data.size > MAX_SPDU_SIZE) return false;
  buffer_append(spdu, data.bytes, data.size);
  return true;
}
