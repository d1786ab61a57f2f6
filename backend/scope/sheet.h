/* A capture as a file. */
#pragma once

#include "backend/export/export.h"
#include "backend/scope/selection.h"

typedef struct {
    const ExportFormat *format;
    bool counts; /* the converter's own numbers, with the gain and offset that make them units */
    bool notes;
} SheetStyle;

/* `description` is capture_describe()'s. */
bool sheet_write(const Selection *selection, const json_t *description, SheetStyle style,
                 Buffer *file, Error *error);
