// A slot's exchange as a pcap file of LINKTYPE_DVB_CI, which Wireshark reads.
#pragma once

#include "base/error.h"
#include "ci/object.h"

#include <stdio.h>

typedef enum { PCAP_HARDWARE = 0xFB, PCAP_TO_MODULE = 0xFE, PCAP_TO_HOST = 0xFF } PcapEvent;
enum { PCAP_MODULE_IN = 1, PCAP_MODULE_OUT = 2 };

// It adds to a log that is there, so restarting the drivers loses nothing. Any other file is refused.
FILE *pcap_open(const char *path, Error *error);
// Does nothing without a file.
void pcap_write(FILE *file, PcapEvent event, Reader data);
