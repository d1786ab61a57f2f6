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

typedef enum {
    MENU_NONE,
    MENU_MAIN,
    MENU_ADMINISTRATION,
} Menu;

typedef struct {
    const char *path; /* relative, so that the station can live below any path */
    const char *name; /* of its template and its script */
    const char *title;
    Menu menu;
    const char *needs; /* the operation without which the page is of no use */
    Source sources[PAGE_SOURCE_LIMIT];
} Page;

typedef struct {
    const char *operation;
    const char *success; /* NULL: the result is shown, once, instead of a redirect */
} Form;

/* These return NULL for what does not exist. */
const Page *site_find_page(const char *path);
const Form *site_find_form(const char *operation);

/* The menu entries for the operations that are members of `allowed`. */
json_t *site_menu(const json_t *allowed);

/* The operations that pages and forms use, for --operations. */
json_t *site_operations(void);
