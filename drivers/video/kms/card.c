#include "video/kms/card.h"

#include "base/device.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MAX_CARDS = 16 };

KmsObject object_read(int card, uint32_t id, uint32_t type) {
  KmsObject object = {.id = id};
  drmModeObjectProperties *list = drmModeObjectGetProperties(card, id, type);
  for (uint32_t i = 0; list && i < list->count_props && object.property_count < MAX_PROPERTIES; i++) {
    drmModePropertyRes *found = drmModeGetProperty(card, list->props[i]);
    if (!found) continue;
    struct Property *property = &object.properties[object.property_count++];
    *property = (struct Property){.id = found->prop_id, .first_value = list->prop_values[i]};
    memcpy(property->name, found->name, sizeof property->name);
    drmModeFreeProperty(found);
  }
  drmModeFreeObjectProperties(list);
  return object;
}

const struct Property *object_property(const KmsObject *object, const char *name) {
  for (int i = 0; i < object->property_count; i++)
    if (!strcmp(object->properties[i].name, name)) return &object->properties[i];
  return NULL;
}

void object_set(drmModeAtomicReq *request, const KmsObject *object, const char *name, uint64_t value) {
  const struct Property *property = object_property(object, name);
  if (property) drmModeAtomicAddProperty(request, object->id, property->id, value);
}

void object_choose(int card, drmModeAtomicReq *request, const KmsObject *object, const char *name, const char *value) {
  const struct Property *property = object_property(object, name);
  drmModePropertyRes *choices = property ? drmModeGetProperty(card, property->id) : NULL;
  for (int i = 0; choices && i < choices->count_enums; i++)
    if (!strcmp(choices->enums[i].name, value)) object_set(request, object, name, choices->enums[i].value);
  drmModeFreeProperty(choices);
}

static int open_one(const char *path, Error *error) {
  int card = device_open(path, O_RDWR, error);
  if (card < 0) return -1;
  uint64_t has_dumb_buffers = 0;
  drmGetCap(card, DRM_CAP_DUMB_BUFFER, &has_dumb_buffers);
  if (!has_dumb_buffers || drmSetClientCap(card, DRM_CLIENT_CAP_ATOMIC, 1))
    fail(error, ERROR_UNSUPPORTED, "%s is not a display with atomic mode setting: name another card", path);
  else if (!drmIsMaster(card))
    fail(error, ERROR_BUSY, "%s is busy: stop the desktop or splash screen that is drawing on it", path);
  else
    return card;
  close(card);
  return -1;
}

static uint64_t connections(int card, drmModeConnector *(*get_connector)(int, uint32_t)) {
  uint64_t mask = 0;
  drmModeRes *resources = drmModeGetResources(card);
  for (int i = 0; resources && i < resources->count_connectors; i++) {
    drmModeConnector *connector = get_connector(card, resources->connectors[i]);
    if (connector && connector->connection == DRM_MODE_CONNECTED) mask |= UINT64_C(1) << i % 64;
    drmModeFreeConnector(connector);
  }
  drmModeFreeResources(resources);
  return mask;
}

uint64_t card_connections(int card) { return connections(card, drmModeGetConnectorCurrent); }

int card_open(const char *path, Error *error) {
  if (path) return open_one(path, error);
  int best = -1;
  Error cause = {0};
  for (int i = 0; i < MAX_CARDS; i++) {
    char name[32];
    snprintf(name, sizeof name, "/dev/dri/card%d", i);
    Error failure = {0};
    int card = open_one(name, &failure);
    if (card < 0) {
      // A card that is busy or forbidden tells more than one that is missing or only renders.
      bool is_vague = cause.code == ERROR_NOT_FOUND || cause.code == ERROR_UNSUPPORTED;
      if (!cause.code || (is_vague && failure.code != ERROR_NOT_FOUND)) cause = failure;
    } else if (connections(card, drmModeGetConnector)) {
      if (best >= 0) close(best);
      return card;
    } else if (best < 0) {
      best = card;
    } else {
      close(card);
    }
  }
  if (best < 0) fail(error, cause.code, "%s", cause.message);
  return best;
}

static void zero_all(int card, drmModeAtomicReq *request, const uint32_t *ids, int count, uint32_t type) {
  static const char *const LINKS[] = {"CRTC_ID", "FB_ID", "MODE_ID", "ACTIVE"};
  for (int i = 0; i < count; i++) {
    KmsObject object = object_read(card, ids[i], type);
    for (size_t link = 0; link < sizeof LINKS / sizeof *LINKS; link++) object_set(request, &object, LINKS[link], 0);
  }
}

void card_switch_off(int card) {
  drmModeRes *resources = drmModeGetResources(card);
  drmModePlaneRes *planes = drmModeGetPlaneResources(card);
  drmModeAtomicReq *request = drmModeAtomicAlloc();
  if (resources && planes && request) {
    zero_all(card, request, resources->connectors, resources->count_connectors, DRM_MODE_OBJECT_CONNECTOR);
    zero_all(card, request, resources->crtcs, resources->count_crtcs, DRM_MODE_OBJECT_CRTC);
    zero_all(card, request, planes->planes, planes->count_planes, DRM_MODE_OBJECT_PLANE);
    drmModeAtomicCommit(card, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
  }
  drmModeAtomicFree(request);
  drmModeFreePlaneResources(planes);
  drmModeFreeResources(resources);
}
