#include "ci/link.h"

enum { HEADER_SIZE = 2, MORE = 0x80, MAX_TPDU_SIZE = 0x10000 + 16 };

void link_fragment(Reader *tpdu, uint8_t connection, size_t buffer_size, Buffer *lpdu) {
  size_t room = buffer_size - HEADER_SIZE;
  Reader fragment = read_part(tpdu, tpdu->size < room ? tpdu->size : room);
  lpdu->size = 0;
  write_number(lpdu, connection, 1);
  write_number(lpdu, tpdu->size ? MORE : 0, 1);
  buffer_append(lpdu, fragment.bytes, fragment.size);
}

LinkResult link_reassemble(Reassembly *reassembly, Reader lpdu, size_t buffer_size) {
  bool fits = lpdu.size <= buffer_size, continues = reassembly->is_partial;
  uint8_t connection = read_number(&lpdu, 1);
  bool has_more = read_number(&lpdu, 1) & MORE;
  if (!continues) reassembly->tpdu.size = 0;
  reassembly->is_partial = false;
  if (!fits || lpdu.is_overrun || (continues && connection != reassembly->connection) ||
      reassembly->tpdu.size + lpdu.size > MAX_TPDU_SIZE)
    return LINK_MALFORMED;
  buffer_append(&reassembly->tpdu, lpdu.bytes, lpdu.size);
  reassembly->connection = connection;
  reassembly->is_partial = has_more;
  return has_more ? LINK_PARTIAL : LINK_COMPLETE;
}
