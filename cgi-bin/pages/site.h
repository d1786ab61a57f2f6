/* The pages and the forms that exist. */
#pragma once

#include "lib/json.h"

/* An operation whose result a page shows, under `key`. It gets the page's query as its fields. */
typedef struct {
    const char *key;
    const char *operation;
} Source;

enum {
    PAGE_SOURCE_LIMIT = 4
};

/* In the order of the menu. Pages of one group appear as tabs under it. */
typedef enum {
    MENU_NONE,
    MENU_OVERVIEW,
    MENU_PANEL,
    MENU_WAVEFORMS,
    MENU_PARAMETERS,
    MENU_EXPERIMENTS,
    MENU_TRENDS,
    MENU_ALARMS,
    MENU_MESSAGES,
    MENU_ADMINISTRATION,
    MENU_COUNT,
} Menu;

typedef struct {
    const char *path; /* relative, so that the station can live below any path */
    const char *name; /* of its template and its script */
    const char *title;
    Menu menu;
    const char *needs; /* the operation without which the page is of no use */
    Source sources[PAGE_SOURCE_LIMIT];
    const char *driver; /* if it is only for devices of this driver */
} Page;

typedef struct {
    const char *operation;
    const char *success; /* NULL: the result is shown, once, instead of a redirect */
} Form;

/* The pages and forms of one subject. Both lists end with a zeroed row. */
typedef struct {
    const Page *pages;
    const Form *forms;
} Section;

extern const Section station_section, scope_section, workbench_section, alarms_section,
    rigs_section;

/* These return NULL for what does not exist. */
const Page *site_find_page(const char *path);
const Form *site_find_form(const char *operation);

/* The groups of the menu with their pages, as far as their operations are members of `allowed`
 * and they suit a device of `driver`. `current` may be NULL. */
json_t *site_menu(const json_t *allowed, const char *driver, const Page *current);

/* The operations that pages and forms use, for --operations. */
json_t *site_operations(void);
