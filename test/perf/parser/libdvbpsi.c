// Reads the EIT as far as each event's title and summary in UTF-8, by iconv as VLC does.

#include <iconv.h>
#include <stdbool.h>
#include <sys/types.h>

#include "peer.h"

// These headers include nothing themselves, and depend on this order.
// clang-format off
#include <dvbpsi/dvbpsi.h>
#include <dvbpsi/psi.h>
#include <dvbpsi/descriptor.h>
#include <dvbpsi/demux.h>
#include <dvbpsi/eit.h>
#include <dvbpsi/dr_4d.h>
// clang-format on

enum { PACKET_BYTES = 188, EIT_PID = 0x12, SHORT_EVENT = 0x4d };

static iconv_t converter;

static size_t convert(uint8_t *text, size_t size) {
  char utf8[1024];
  char *to = utf8;
  size_t room = sizeof utf8;
  iconv(converter, (char **)&text, &size, &to, &room);
  return to - utf8;
}

static void take_table(void *opaque, dvbpsi_eit_t *table) {
  Work *work = opaque;
  for (dvbpsi_eit_event_t *event = table->p_first_event; event; event = event->p_next) {
    work->items++;
    for (dvbpsi_descriptor_t *descriptor = event->p_first_descriptor; descriptor; descriptor = descriptor->p_next) {
      if (descriptor->i_tag != SHORT_EVENT) continue;
      dvbpsi_short_event_dr_t *text = dvbpsi_DecodeShortEventDr(descriptor);
      work->bytes += convert(text->i_event_name, text->i_event_name_length);
      work->bytes += convert(text->i_text, text->i_text_length);
    }
  }
  dvbpsi_eit_delete(table);
}

static void attach(dvbpsi_t *decoder, uint8_t table_id, uint16_t service_id, void *work) {
  dvbpsi_eit_attach(decoder, table_id, service_id, take_table, work);
}

static Work parse(uint8_t *stream, size_t size) {
  Work work = {0};
  if (!converter) converter = iconv_open("UTF-8", "ISO_6937");
  dvbpsi_t *decoder = dvbpsi_new(NULL, DVBPSI_MSG_NONE);
  dvbpsi_AttachDemux(decoder, attach, &work);
  for (uint8_t *packet = stream; packet + PACKET_BYTES <= stream + size; packet += PACKET_BYTES)
    if (((packet[1] & 0x1f) << 8 | packet[2]) == EIT_PID) dvbpsi_packet_push(decoder, packet);
  dvbpsi_DetachDemux(decoder);
  dvbpsi_delete(decoder);
  return work;
}
