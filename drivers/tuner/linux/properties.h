// A tuning as the properties of the DVB v5 API.
#pragma once

#include "tuner/tuning.h"

#include <linux/dvb/frontend.h>

// The bit of the DeliverySystem that the kernel's stands for, or 0.
unsigned system_bit(enum fe_delivery_system kernel_system);

static inline bool is_satellite(DeliverySystem system) {
  return system == DVB_S || system == DVB_S2 || system == ISDB_S;
}

static inline bool is_cable(DeliverySystem system) { return system == DVB_C || system == ATSC_CABLE; }

// Starts the search. False with errno set, which is EINVAL for what lies outside the frontend's range.
// `cable_qam` is for a cable tuning that names no modulation.
bool properties_tune(int fd, const Tuning *tuning, enum fe_modulation cable_qam);
