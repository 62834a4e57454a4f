#include "tuner/linux/statistics.h"

#include <linux/dvb/frontend.h>
#include <sys/ioctl.h>

// What is not measured counts as good, since there is lock.
enum { UNMEASURED = 100 };

typedef struct {
  int none_db, full_db;
} Span;

static const Span STRENGTH_DBM = {-95, -45};
// From about where a system's sturdier modes fail to where its densest have room to spare.
static const Span CARRIER_TO_NOISE_DB[] = {
    [DVB_T] = {5, 27}, [DVB_T2] = {3, 27},      [DVB_C] = {18, 36}, [DVB_S] = {2, 13}, [DVB_S2] = {0, 15},
    [ATSC] = {13, 28}, [ATSC_CABLE] = {20, 36}, [ISDB_T] = {5, 27}, [ISDB_S] = {2, 16}};

static int percent(int64_t value, int64_t none, int64_t full) {
  return value <= none ? 0 : value >= full ? 100 : ((value - none) * 100 + (full - none) / 2) / (full - none);
}

// The first figure is for the whole signal; ISDB's layers follow it.
static int scaled(struct dtv_fe_stats figures, Span span, int otherwise) {
  if (!figures.len) return otherwise;
  switch (figures.stat[0].scale) {
  case FE_SCALE_DECIBEL: return percent(figures.stat[0].svalue, span.none_db * 1000, span.full_db * 1000);
  case FE_SCALE_RELATIVE: return percent(figures.stat[0].svalue, 0, UINT16_MAX);
  default: return otherwise;
  }
}

// Older drivers have only this. Their FE_READ_SNR is of no use: each has a unit of its own.
static int older_strength(int fd) {
  uint16_t strength = 0;
  return ioctl(fd, FE_READ_SIGNAL_STRENGTH, &strength) < 0 || !strength ? UNMEASURED : percent(strength, 0, UINT16_MAX);
}

Reception statistics_read(int fd, DeliverySystem system) {
  struct dtv_property figures[] = {{.cmd = DTV_STAT_SIGNAL_STRENGTH}, {.cmd = DTV_STAT_CNR}};
  ioctl(fd, FE_GET_PROPERTY, &(struct dtv_properties){COUNT(figures), figures}); // Failure leaves them empty.
  int strength = scaled(figures[0].u.st, STRENGTH_DBM, -1);
  return (Reception){TUNER_LOCKED, strength < 0 ? older_strength(fd) : strength,
                     scaled(figures[1].u.st, CARRIER_TO_NOISE_DB[system], UNMEASURED)};
}
