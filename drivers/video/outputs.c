#include "video/outputs.h"

#include "base/language.h"

#ifndef HAS_KMS
void kms_open(UNUSED const char *path, Error *error) {
  fail(error, ERROR_UNSUPPORTED, "the drivers were built without KMS: install libdrm-dev and build them again");
}
#endif

#ifndef HAS_ALSA
void alsa_open(UNUSED const char *name, Error *error) {
  fail(error, ERROR_UNSUPPORTED, "the drivers were built without ALSA: install libasound2-dev and build them again");
}
#endif
