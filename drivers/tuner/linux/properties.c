#include "tuner/linux/properties.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/ioctl.h>

enum { ALL_ISDB_LAYERS = 7, END_OF_VHF_HZ = 300000000 };

// Few frontends can search for a bandwidth or a symbol rate, so one that is left out is the commonest.
static const struct {
  enum fe_delivery_system system;
  enum fe_modulation modulation;
  int bandwidth_hz, symbol_rate;
  bool has_streams;
} SYSTEMS[] = {
    [DVB_T] = {SYS_DVBT, QAM_AUTO, 8000000, 0, false},         [DVB_T2] = {SYS_DVBT2, QAM_AUTO, 8000000, 0, true},
    [DVB_C] = {SYS_DVBC_ANNEX_A, QAM_AUTO, 0, 6900000, false}, [DVB_S] = {SYS_DVBS, QPSK, 0, 27500000, false},
    [DVB_S2] = {SYS_DVBS2, QPSK, 0, 27500000, true},           [ATSC] = {SYS_ATSC, VSB_8, 0, 0, false},
    [ATSC_CABLE] = {SYS_DVBC_ANNEX_B, QAM_AUTO, 0, 0, false},  [ISDB_T] = {SYS_ISDBT, QAM_AUTO, 6000000, 0, false},
    [ISDB_S] = {SYS_ISDBS, PSK_8, 0, 28860000, true},
};

// In the order of MODULATIONS.
static const enum fe_modulation KERNEL_MODULATIONS[] = {QPSK,   PSK_8,  APSK_16, APSK_32, DQPSK, QAM_16,
                                                        QAM_32, QAM_64, QAM_128, QAM_256, VSB_8, VSB_16};

unsigned system_bit(enum fe_delivery_system kernel_system) {
  for (size_t i = 0; i < COUNT(SYSTEMS); i++)
    if (SYSTEMS[i].system == kernel_system) return 1u << i;
  return 0;
}

static enum fe_modulation modulation_of(const Tuning *tuning, enum fe_modulation cable_qam) {
  if (tuning->modulation != AUTO_MODULATION) return KERNEL_MODULATIONS[tuning->modulation];
  return is_cable(tuning->system) ? cable_qam : SYSTEMS[tuning->system].modulation;
}

static int bandwidth_of(const Tuning *tuning) {
  if (tuning->bandwidth_hz) return tuning->bandwidth_hz;
  return tuning->system != ISDB_T && tuning->frequency_hz < END_OF_VHF_HZ ? 7000000
                                                                          : SYSTEMS[tuning->system].bandwidth_hz;
}

// For a satellite it is what leaves the LNB, in kHz. The oscillator of a C-band LNB lies above the signal.
static int64_t frequency_of(const Tuning *tuning) {
  if (!is_satellite(tuning->system)) return tuning->frequency_hz;
  return (llabs(tuning->frequency_hz - tuning->dish.oscillator_hz) + 500) / 1000;
}

static void add(struct dtv_properties *list, uint32_t command, uint32_t value) {
  list->props[list->num++] = (struct dtv_property){.cmd = command, .u.data = value};
}

bool properties_tune(int fd, const Tuning *tuning, enum fe_modulation cable_qam) {
  if (frequency_of(tuning) > UINT32_MAX) {
    errno = EINVAL;
    return false;
  }
  DeliverySystem system = tuning->system;
  struct dtv_property properties[16];
  struct dtv_properties list = {.props = properties};
  // DTV_CLEAR makes the code rates, guard interval and the like automatic, as suits the system set before it.
  add(&list, DTV_DELIVERY_SYSTEM, SYSTEMS[system].system);
  add(&list, DTV_CLEAR, 0);
  add(&list, DTV_FREQUENCY, frequency_of(tuning));
  add(&list, DTV_INVERSION, INVERSION_AUTO);
  if (system == ISDB_T)
    add(&list, DTV_ISDBT_LAYER_ENABLED, ALL_ISDB_LAYERS);
  else
    add(&list, DTV_MODULATION, modulation_of(tuning, cable_qam));
  if (SYSTEMS[system].bandwidth_hz) add(&list, DTV_BANDWIDTH_HZ, bandwidth_of(tuning));
  if (SYSTEMS[system].symbol_rate)
    add(&list, DTV_SYMBOL_RATE, tuning->symbol_rate ? tuning->symbol_rate : SYSTEMS[system].symbol_rate);
  if (system == DVB_S2) add(&list, DTV_PILOT, PILOT_AUTO);
  if (system == DVB_S2) add(&list, DTV_ROLLOFF, ROLLOFF_AUTO);
  if (SYSTEMS[system].has_streams)
    add(&list, DTV_STREAM_ID, tuning->stream_id == NO_STREAM_ID ? NO_STREAM_ID_FILTER : (uint32_t)tuning->stream_id);
  add(&list, DTV_TUNE, 0);
  return ioctl(fd, FE_SET_PROPERTY, &list) >= 0;
}
