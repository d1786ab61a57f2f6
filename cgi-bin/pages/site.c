#include "cgi-bin/pages/site.h"

#include "lib/memory.h"
#include "lib/text.h"

static const Page pages[] = {
    {"", "panel", "Panel", MENU_MAIN, "state.get"},
    {"waveforms", "waveforms", "Waveforms", MENU_MAIN, "samples.get"},
    {"words", "words", "Words", MENU_MAIN, "device.words", {{"words", "device.words"}}},
    {"messages", "messages", "Messages", MENU_MAIN, "message.send", {{"inbox", "message.list"}}},
    {"server",
     "server",
     "Server",
     MENU_ADMINISTRATION,
     "client.list",
     {{"server", "client.list"}, {"banned", "ban.list"}}},
    {"accounts",
     "accounts",
     "Accounts",
     MENU_ADMINISTRATION,
     "account.list",
     {{"people", "account.list"}, {"scripts", "token.list"}}},
    {"audit", "audit", "Audit log", MENU_ADMINISTRATION, "audit.list", {{"log", "audit.list"}}},
    {"login", "login", "Log in", MENU_NONE, "login"},
    {"password", "password", "Your password", MENU_NONE, "password.change"},
};

static const Form forms[] = {
    {"login", ""},
    {"logout", ""},
    {"password.change", "Your password has been changed."},
    {"device.command", "The command has been sent."},
    {"stand.mains", "The contactor has been switched."},
    {"stand.output", "The output has been switched."},
    {"link.switch", "The link has been switched."},
    {"link.configure", "The port settings are saved and in use."},
    {"maintenance.begin", "The stand is closed for maintenance."},
    {"maintenance.end", "The stand is open again."},
    {"samples.pause", "The sample files have been switched."},
    {"account.add"},
    {"account.edit", "The account has been changed."},
    {"account.delete", "The account has been deleted."},
    {"account.reset"},
    {"account.import"},
    {"token.add"},
    {"token.delete", "The token has been revoked."},
    {"client.kick", "The client has been disconnected."},
    {"client.kick_all", "Everyone else has been disconnected."},
    {"ban.add", "The address is banned."},
    {"ban.remove", "The ban has been lifted."},
    {"message.send", "The message has been sent."},
    {"message.announce", "The message has been sent."},
};

const Page *site_find_page(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        if (path[0] == '/' && text_equal(pages[i].path, path + 1)) {
            return &pages[i];
        }
    }
    return NULL;
}

const Form *site_find_form(const char *operation)
{
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (text_equal(forms[i].operation, operation)) {
            return &forms[i];
        }
    }
    return NULL;
}

json_t *site_menu(const json_t *allowed)
{
    json_t *menu = json_array();

    for (const Page *page = pages; page < pages + COUNT_OF(pages); page++) {
        if (page->menu != MENU_NONE && json_object_get(allowed, page->needs) != NULL) {
            json_array_append_new(menu,
                                  json_pack("{s:s, s:s, s:s, s:b}", "path", page->path, "name",
                                            page->name, "title", page->title, "administration",
                                            page->menu == MENU_ADMINISTRATION));
        }
    }
    return menu;
}

json_t *site_operations(void)
{
    json_t *names = json_array();

    for (const Page *page = pages; page < pages + COUNT_OF(pages); page++) {
        json_array_append_new(names, json_string(page->needs));
        for (size_t i = 0; i < PAGE_SOURCE_LIMIT && page->sources[i].key != NULL; i++) {
            json_array_append_new(names, json_string(page->sources[i].operation));
        }
    }
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        json_array_append_new(names, json_string(forms[i].operation));
    }
    return names;
}
