#include "backend/server/operation.h"

#include "lib/text.h"

const Operation *operation_at(size_t index)
{
    for (const Operation *const *section = operation_sections; *section != NULL; section++) {
        for (const Operation *operation = *section; operation->name != NULL; operation++) {
            if (index-- == 0) {
                return operation;
            }
        }
    }
    return NULL;
}

const Operation *operation_find(const char *name)
{
    for (const Operation *const *section = operation_sections; *section != NULL; section++) {
        for (const Operation *operation = *section; operation->name != NULL; operation++) {
            if (text_equal(operation->name, name)) {
                return operation;
            }
        }
    }
    return NULL;
}

static json_t *describe_rule(const ArgumentRule *rule)
{
    static const char *const type_names[] = {
        [ARG_TEXT] = "text",       [ARG_NAME] = "text",     [ARG_SECRET] = "secret",
        [ARG_INTEGER] = "integer", [ARG_NUMBER] = "number", [ARG_FLAG] = "flag",
        [ARG_CHOICE] = "choice",   [ARG_SCALAR] = "scalar", [ARG_FILE] = "file",
        [ARG_DEVICE] = "device",   [ARG_LIST] = "list",     [ARG_OBJECT] = "object",
    };
    json_t *choices = rule->choices != NULL ? json_array() : NULL;

    for (size_t i = 0; rule->choices != NULL && rule->choices[i] != NULL; i++) {
        json_array_append_new(choices, json_string(rule->choices[i]));
    }
    return json_pack("{s:s, s:s, s:b, s:f, s:f, s:o*}", "name", rule->name, "type",
                     type_names[rule->type], "required", rule->required, "min", rule->min, "max",
                     rule->max, "choices", choices);
}

json_t *operations_describe(void)
{
    json_t *rows = json_array();
    const Operation *operation;

    for (size_t i = 0; (operation = operation_at(i)) != NULL; i++) {
        json_t *arguments = json_array();

        for (const ArgumentRule *rule = operation->arguments; rule && rule->name; rule++) {
            json_array_append_new(arguments, describe_rule(rule));
        }
        json_array_append_new(rows, json_pack("{s:s, s:s, s:b, s:o}", "name", operation->name,
                                              "role", role_names[operation->least_role], "changes",
                                              (operation->traits & CHANGES) != 0, "arguments",
                                              arguments));
    }
    return rows;
}
