#include "video/codecs.h"

#include "base/language.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char MODULE_NAME[] = "yagi-ffmpeg.node";
static const Codecs *loaded;
static char failure[512];
static bool prefers_hardware;

// The module lies beside the executable.
static void find_module(char path[PATH_MAX]) {
  ssize_t size = readlink("/proc/self/exe", path, PATH_MAX - sizeof MODULE_NAME);
  path[size > 0 ? size : 0] = 0;
  char *slash = strrchr(path, '/');
  strcpy(slash ? slash + 1 : path, MODULE_NAME);
}

bool codecs_are_installed(void) {
  char path[PATH_MAX];
  find_module(path);
  return !access(path, R_OK);
}

static void load(void) {
  char path[PATH_MAX];
  find_module(path);
  void *module = dlopen(path, RTLD_LAZY);
  loaded = module ? dlsym(module, "YAGI_CODECS") : NULL;
  if (!loaded) snprintf(failure, sizeof failure, "%s", dlerror());
}

const Codecs *codecs(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, load);
  return loaded;
}

const char *codecs_failure(void) { return failure; }

void codecs_prefer_hardware(void) { prefers_hardware = true; }
bool codecs_hardware_is_preferred(void) { return prefers_hardware; }

static void *run_loader(UNUSED void *context) {
  codecs();
  return NULL;
}

void codecs_load_in_background(void) {
  pthread_t thread;
  if (!pthread_create(&thread, NULL, run_loader, NULL)) pthread_detach(thread);
}
