// yagi-allocator: a Node addon that sets the C library's allocator for the runtime, which JavaScript cannot reach.

#include <malloc.h>
#include <node_api.h>

// Left alone, glibc raises both limits whenever a large block is freed, and each thread's heap then keeps its peak.
enum {
  // Above a strip of the painter, so that painting maps no new pages.
  OWN_MAPPING_BYTES = 640 << 10,
  SPARE_BYTES = 2 << 20,
};

static napi_value release(napi_env env, napi_callback_info info) {
  (void)env;
  (void)info;
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  return NULL;
}

NAPI_MODULE_INIT() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
  mallopt(M_TRIM_THRESHOLD, SPARE_BYTES);
#endif
  napi_value function;
  if (napi_create_function(env, "release", NAPI_AUTO_LENGTH, release, NULL, &function) == napi_ok)
    napi_set_named_property(env, exports, "release", function);
  return exports;
}
