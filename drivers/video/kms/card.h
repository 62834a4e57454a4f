// A DRM card and the properties of its objects.
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

enum { MAX_PROPERTIES = 48 };

// A connector, CRTC or plane, with the names of its properties.
typedef struct {
  uint32_t id;
  int property_count;
  struct Property {
    char name[DRM_PROP_NAME_LEN];
    uint32_t id;
    uint64_t first_value;
  } properties[MAX_PROPERTIES];
} KmsObject;

KmsObject object_read(int card, uint32_t id, uint32_t type);
// NULL if it has none of that name.
const struct Property *object_property(const KmsObject *object, const char *name);
// These two leave out a property or a value that the object lacks.
void object_set(drmModeAtomicReq *request, const KmsObject *object, const char *name, uint64_t value);
void object_choose(int card, drmModeAtomicReq *request, const KmsObject *object, const char *name, const char *value);

// The descriptor of a card that is ours to set modes on, or -1. NULL means any, and preferably one with a display.
int card_open(const char *path, Error *error);
// Changes when a display is plugged in or pulled out. It does not probe, so it is quick and nothing flickers.
uint64_t card_connections(int card);
// Switches off every CRTC and plane, whoever set them up.
void card_switch_off(int card);
