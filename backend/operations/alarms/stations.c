/* Links between stations, the fleet and the metrics. */
#include "backend/operations/alarms/handlers.h"

#include "lib/text.h"

bool remote_list(Call *call)
{
    const Supervision *supervision = call->server->supervision;

    return call_reply(call, json_pack("{s:o, s:o}", "remotes", remotes_list(&supervision->remotes),
                                      "subscribers", subscribers_list(&supervision->subscribers)));
}

/* The definition in the slot that the call names, or NULL. */
static const json_t *find_remote(const Call *call, char name[NAME_SIZE])
{
    int number = (int)json_integer_at(call->args, "number");

    text_format(name, NAME_SIZE, "%d", number);
    return call->server->supervision->remotes.slots[number].definition;
}

bool remote_set(Call *call)
{
    char name[NAME_SIZE];
    const json_t *old = find_remote(call, name);

    if (old == NULL && json_object_get(call->args, "token") == NULL) {
        return CALL_FAIL(call, ERROR_BAD_INPUT,
                         "\"token\" is missing. Make an API token on the other station.");
    }
    return url_check(json_text_at(call->args, "station"), true, "station", &call->error) &&
           url_check(json_text_at(call->args, "reply_to"), true, "reply_to", &call->error) &&
           check_token(call) && define(call, "remote", name, old);
}

bool remote_delete(Call *call)
{
    char name[NAME_SIZE];
    const json_t *old = find_remote(call, name);

    if (old == NULL) {
        return CALL_FAIL(call, ERROR_NOT_FOUND, "NDI(%s) is not bound.", name);
    }
    return undefine(call, "remote", name, old);
}

/* Only an administrator makes API tokens, and pushes go only to where the registration came from.
 * So nobody else can make the station call an address. */
bool remote_register(Call *call)
{
    const Caller *caller = &call->caller;

    if (!caller->is_api_token || json_object_get(call->request, "address") == NULL) {
        return CALL_FAIL(call, ERROR_FORBIDDEN,
                         "A station registers over HTTP with an API token, not with a login.");
    }
    return url_check(json_text_at(call->args, "reply_to"), true, "reply_to", &call->error) &&
           call_reply(call, subscribers_register(&call->server->supervision->subscribers,
                                                 call->args, caller->address, caller->login,
                                                 call->now.mono, &call->error));
}

static Remote *pushed_remote(const Call *call)
{
    return remotes_find_key(&call->server->supervision->remotes, json_text_at(call->args, "key"));
}

Weight remote_weigh_push(const Call *call)
{
    return pushed_remote(call) != NULL ? WEIGHT_HEARTBEAT : WEIGHT_NORMAL;
}

bool remote_push(Call *call)
{
    Remote *remote = pushed_remote(call);

    if (remote == NULL) {
        return CALL_FAIL(call, ERROR_NOT_NOW, "This station has no registration with that key.");
    }
    remote_take(remote, call->args);
    supervision_tick(call->server->supervision, call->now);
    return call_done(call);
}

bool fleet_get(Call *call)
{
    return call_reply(call, broker_fleet(call->server->supervision->broker));
}

bool metrics_get(Call *call)
{
    Buffer text = {0};

    reports_write_metrics(call->server->supervision, &text);
    return call_reply_file(call, "", "text/plain; version=0.0.4; charset=utf-8", &text);
}
