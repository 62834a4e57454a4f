#include "ci/descrambling/csa2.h"

#include <dlfcn.h>
#include <pthread.h>

static struct {
  Csa2Key *(*key_alloc)(void);
  void (*key_free)(Csa2Key *key);
  void (*key_set)(const uint8_t *bytes, Csa2Key *key);
  void (*decrypt)(const Csa2Key *key, uint8_t *bytes, unsigned size);
} dvbcsa;

static void load(void) {
  void *library = dlopen("libdvbcsa.so.1", RTLD_LAZY);
  if (!library) return;
  dvbcsa.key_free = dlsym(library, "dvbcsa_key_free");
  dvbcsa.key_set = dlsym(library, "dvbcsa_key_set");
  dvbcsa.decrypt = dlsym(library, "dvbcsa_decrypt");
  if (dvbcsa.key_free && dvbcsa.key_set && dvbcsa.decrypt) dvbcsa.key_alloc = dlsym(library, "dvbcsa_key_alloc");
}

Csa2Key *csa2_key_new(const uint8_t b[8]) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, load);
  Csa2Key *key = dvbcsa.key_alloc ? dvbcsa.key_alloc() : NULL;
  // A control word has 48 free bits: every fourth byte is the sum of the three before, whatever was given.
  uint8_t reduced[] = {b[0], b[1], b[2], b[0] + b[1] + b[2], b[4], b[5], b[6], b[4] + b[5] + b[6]};
  if (key) dvbcsa.key_set(reduced, key);
  return key;
}

void csa2_key_free(Csa2Key *key) {
  if (key) dvbcsa.key_free(key);
}

void csa2_decrypt(const Csa2Key *key, uint8_t *payload, size_t size) { dvbcsa.decrypt(key, payload, size); }
