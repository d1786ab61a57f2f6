/* Holds a request's arguments against an operation's rules. */
#pragma once

#include "backend/server/operation.h"

/* Returns the arguments in their proper types, without the optional ones that were left out.
 * An unknown member of `given` is refused. One of `fields`, which come from a form or a query,
 * is ignored. */
json_t *arguments_check(const ArgumentRule *rules, const json_t *given, const json_t *fields,
                        Error *error);

/* The arguments that may be logged. */
json_t *arguments_without_secrets(const ArgumentRule *rules, const json_t *arguments);
