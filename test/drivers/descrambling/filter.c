// Descrambles standard input to standard output: filter KEY PID...
// KEY is a control word in hexadecimal, or `ecm` to take keys from the stream. Standard error gets the counts.
#include "base/packet.h"
#include "ci/descrambling/ecm.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

int main(int argc, char **argv) {
  Descrambler *descrambler = descrambler_new();
  uint16_t pids[argc];
  for (int i = 2; i < argc; i++) pids[i - 2] = atoi(argv[i]);
  descrambler_set_pids(descrambler, pids, argc - 2);

  bool reads_ecms = !strcmp(argv[1], "ecm");
  Ecm ecm = {.key_size = strlen(argv[1]) / 2};
  for (size_t i = 0; i < ecm.key_size && i < MAX_KEY_SIZE; i++) sscanf(argv[1] + 2 * i, "%2hhx", &ecm.keys[0][i]);
  memcpy(ecm.keys[ODD_KEY], ecm.keys[EVEN_KEY], MAX_KEY_SIZE);
  bool has_keys = !reads_ecms && ecm_give_keys(&ecm, descrambler);

  int packets = 0, ecms = 0, previews = 0;
  for (uint8_t packet[PACKET_SIZE]; fread(packet, PACKET_SIZE, 1, stdin); fwrite(packet, PACKET_SIZE, 1, stdout)) {
    packets += descrambler_take_packet(descrambler, packet);
    if (!reads_ecms || !ecm_read(packet, &ecm)) continue;
    has_keys = ecm_give_keys(&ecm, descrambler);
    ecms++;
    previews += ecm.is_free_preview;
  }
  descrambler_free(descrambler);
  fprintf(stderr, "{\"hasKeys\":%s,\"packets\":%d,\"ecms\":%d,\"previews\":%d,\"cpuMs\":%f}\n",
          has_keys ? "true" : "false", packets, ecms, previews, 1000.0 * clock() / CLOCKS_PER_SEC);
}
