/* Short messages, and reading the audit log. */
#include "backend/operations/handlers.h"

#include "backend/store/audit.h"

#define MESSAGE_LIFE_S (12 * 3600.0)

enum {
    MESSAGES_KEPT = 1000
};

/* Messages go to a login, not to an account, since a class may share one. */
static bool read_messages(Call *call)
{
    const Caller *caller = &call->caller;
    json_t *values = json_pack("{s:I, s:b, s:f}", "login", (json_int_t)caller->login, "all",
                               caller->role == ROLE_ADMINISTRATOR && !caller->must_change_password,
                               "since", call->now.unix_s - MESSAGE_LIFE_S);

    return call_reply_as(call, "messages",
                         database_rows(call_database(call),
                                       "SELECT id, time, sender, sender_login, recipient, text"
                                       " FROM messages WHERE time > :since AND (:all OR public"
                                       " OR :login IN (sender_login, recipient_login))"
                                       " ORDER BY id DESC LIMIT 50",
                                       values, &call->error));
}

bool message_list(Call *call)
{
    return call_continue(call, LANE_STORE, read_messages);
}

static bool announce_arrival(Call *call)
{
    call->server->last_message = json_integer_at(call->result, "id");
    return true;
}

static bool store_message(Call *call)
{
    Database *database = call_database(call);

    return call_reply(call, database_row(database,
                                         "INSERT INTO messages VALUES (NULL, :time, :sender, :from,"
                                         " :recipient, :to, :public, :text) RETURNING id",
                                         json_incref(call->notes), "", &call->error)) &&
           database_run(database, "DELETE FROM messages WHERE id <= last_insert_rowid() - :kept",
                        json_pack("{s:i}", "kept", MESSAGES_KEPT), &call->error) &&
           call_continue(call, LANE_LOOP, announce_arrival);
}

static bool post(Call *call, const char *recipient, bool is_public)
{
    json_object_update(call->notes, call->args);
    json_object_update_new(call->notes, json_pack("{s:f, s:s, s:I, s:s, s:b}", "time",
                                                  call->now.unix_s, "sender", call->caller.user,
                                                  "from", (json_int_t)call->caller.login,
                                                  "recipient", recipient, "public", is_public));
    return call_continue(call, LANE_STORE, store_message);
}

bool message_send(Call *call)
{
    return post(call, "the administrators", false);
}

bool message_announce(Call *call)
{
    int64_t to = json_integer_at(call->args, "to");
    const Login *login = logins_by_id(&call->server->access.logins, to);

    if (to == 0) {
        return post(call, "everyone", true);
    }
    if (login == NULL) {
        return CALL_FAIL(call, ERROR_NOT_FOUND, "That user is not logged in any more.");
    }
    return post(call, login->user, false);
}

static bool read_audit(Call *call)
{
    json_t *entries = audit_search(call_database(call), call->args, &call->error);
    const json_t *last = json_array_get(entries, AUDIT_PAGE_ROWS - 1);

    return entries != NULL && call_reply(call, json_pack("{s:o, s:O?}", "entries", entries, "older",
                                                         json_object_get(last, "id")));
}

bool audit_list(Call *call)
{
    return call_continue(call, LANE_STORE, read_audit);
}

static bool write_audit(Call *call)
{
    Buffer csv = {0};

    if (!audit_export(call_database(call), call->args, &csv, &call->error)) {
        buffer_free(&csv);
        return false;
    }
    return call_reply_file(call, "audit.csv", "text/csv; charset=utf-8", &csv);
}

bool audit_download(Call *call)
{
    return call_continue(call, LANE_STORE, write_audit);
}
