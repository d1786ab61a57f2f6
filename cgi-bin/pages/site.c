#include "cgi-bin/pages/site.h"

#include "lib/memory.h"
#include "lib/text.h"

static const Section *const sections[] = {&station_section, &scope_section, &workbench_section,
                                          &alarms_section, &rigs_section};

const Page *site_find_page(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(sections) && path[0] == '/'; i++) {
        for (const Page *page = sections[i]->pages; page->path != NULL; page++) {
            if (text_equal(page->path, path + 1)) {
                return page;
            }
        }
    }
    return NULL;
}

const Form *site_find_form(const char *operation)
{
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        for (const Form *form = sections[i]->forms; form->operation != NULL; form++) {
            if (text_equal(form->operation, operation)) {
                return form;
            }
        }
    }
    return NULL;
}

static json_t *pages_of(Menu menu, const json_t *allowed, const char *driver)
{
    json_t *entries = json_array();

    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        for (const Page *page = sections[i]->pages; page->path != NULL; page++) {
            if (page->menu == menu && json_object_get(allowed, page->needs) != NULL &&
                (page->driver == NULL || text_equal(page->driver, driver))) {
                json_array_append_new(entries, json_pack("{s:s, s:s, s:s}", "path", page->path,
                                                         "name", page->name, "title", page->title));
            }
        }
    }
    return entries;
}

json_t *site_menu(const json_t *allowed, const char *driver, const Page *current)
{
    json_t *groups = json_array();

    for (Menu menu = MENU_NONE + 1; menu < MENU_COUNT; menu++) {
        json_t *pages = pages_of(menu, allowed, driver);
        const json_t *first = json_array_get(pages, 0);

        if (first != NULL) {
            const char *title =
                menu == MENU_ADMINISTRATION ? "Administration" : json_text_at(first, "title");

            json_array_append_new(groups, json_pack("{s:s, s:s, s:b, s:O}", "title", title, "path",
                                                    json_text_at(first, "path"), "current",
                                                    current != NULL && current->menu == menu,
                                                    "pages", pages));
        }
        json_decref(pages);
    }
    return groups;
}

json_t *site_operations(void)
{
    json_t *names = json_array();

    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        for (const Page *page = sections[i]->pages; page->path != NULL; page++) {
            json_array_append_new(names, json_string(page->needs));
            for (size_t j = 0; j < PAGE_SOURCE_LIMIT && page->sources[j].key != NULL; j++) {
                json_array_append_new(names, json_string(page->sources[j].operation));
            }
        }
        for (const Form *form = sections[i]->forms; form->operation != NULL; form++) {
            json_array_append_new(names, json_string(form->operation));
        }
    }
    return names;
}
