/* The register of drivers, and the profiles that name them. */
#pragma once

#include "backend/device/driver.h"

/* Where profiles are sought, in order. Either may be NULL. */
typedef struct {
    const char *own;
    const char *shipped;
} ProfileFolders;

/* Reads the profile that a [device] section names, and returns its driver. The caller frees
 * `profile` whatever the result. */
const Driver *drivers_find(const IniSection *device, ProfileFolders folders, IniFile *profile,
                           Error *error);
