/* One libFuzzer program for all targets. FUZZ_TARGET names one; without it, they are listed. */
#include "tests/fuzz/fuzz.h"

#include "lib/memory.h"
#include "lib/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const struct {
    const char *name;
    Target *run;
} targets[] = {
    {"uss", fuzz_uss},
    {"modbus", fuzz_modbus},
    {"si48", fuzz_si48},
    {"plc", fuzz_plc},
    {"receiver", fuzz_receiver},
    {"drivers", fuzz_drivers},
    {"search", fuzz_search},
    {"simulator", fuzz_simulator},
    {"card", fuzz_card},
    {"description", fuzz_description},
    {"value", fuzz_value},
    {"number", fuzz_number},
    {"units", fuzz_units},
    {"hours", fuzz_hours},
    {"name", fuzz_name},
    {"rule", fuzz_rule},
    {"message", fuzz_message},
    {"catalogue", fuzz_catalogue},
    {"replay", fuzz_replay},
    {"camera", fuzz_camera},
    {"lti-token", fuzz_lti_token},
    {"lti-claims", fuzz_lti_claims},
    {"lti-access", fuzz_lti_access},
    {"fleet", fuzz_fleet},
    {"remote", fuzz_remote},
    {"destination", fuzz_destination},
    {"groups", fuzz_groups},
    {"form", fuzz_form},
    {"headers", fuzz_headers},
    {"cgi", fuzz_cgi},
    {"path", fuzz_path},
    {"template", fuzz_template},
    {"sentences", fuzz_sentences},
    {"script", fuzz_script},
    {"lines", fuzz_lines},
    {"live", fuzz_live},
    {"request", fuzz_request},
    {"network", fuzz_network},
    {"configuration", fuzz_configuration},
    {"profile", fuzz_profile},
    {"encoding", fuzz_encoding},
    {"class-list", fuzz_class_list},
    {"snapshot", fuzz_snapshot},
    {"reference", fuzz_reference},
    {"curve", fuzz_curve},
    {"choices", fuzz_choices},
    {"plan", fuzz_plan},
    {"worksheet", fuzz_worksheet},
    {"samples", fuzz_samples},
    {"audit", fuzz_audit},
};

static Target *chosen;

void fuzz_fail(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, condition);
    abort();
}

bool accepted(bool ok, const Error *error)
{
    if (!ok) {
        REQUIRE(error->code >= ERROR_BAD_INPUT && error->code < ERROR_INTERNAL);
        REQUIRE(!text_is_empty(error->message));
        REQUIRE(text_is_utf8(error->message, strlen(error->message)));
    }
    return ok;
}

void require_json(json_t *value)
{
    REQUIRE(value != NULL);
    json_decref(value);
}

void require_equal(json_t *a, json_t *b)
{
    if (!json_equal(a, b)) {
        json_dumpf(json_pack("[o?, o?]", a, b), stderr, JSON_INDENT(1));
        fuzz_fail(__FILE__, __LINE__, "the two values above are equal");
    }
    json_decref(a);
    json_decref(b);
}

Input take_bytes(Input *input, size_t size)
{
    Input taken = {input->bytes, MIN(size, input->size)};

    input->bytes += taken.size;
    input->size -= taken.size;
    return taken;
}

uint8_t take_byte(Input *input)
{
    return input->size > 0 ? take_bytes(input, 1).bytes[0] : 0;
}

uint32_t take_number(Input *input)
{
    uint32_t number = 0;

    for (size_t i = 0; i < sizeof number; i++) {
        number = number << 8 | take_byte(input);
    }
    return number;
}

char *take_line(Input *input)
{
    const uint8_t *end = memchr(input->bytes, '\n', input->size);
    Buffer bytes = input_copy(take_bytes(input, end != NULL ? end - input->bytes : input->size));
    char *line = duplicate(buffer_text(&bytes));

    take_byte(input);
    buffer_free(&bytes);
    return line;
}

Buffer input_copy(Input input)
{
    Buffer copy = {0};

    buffer_add(&copy, input.bytes, input.size);
    return copy;
}

void write_file(const char *path, const void *bytes, size_t size)
{
    /* Some file systems flush a file that is cut short and written again. */
    remove(path);

    FILE *file = fopen(path, "wbx");
    REQUIRE(file != NULL);
    REQUIRE(fwrite(bytes, 1, size, file) == size);
    REQUIRE(fclose(file) == 0);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    const char *name = getenv("FUZZ_TARGET");

    (void)argc;
    (void)argv;
    json_object_seed(1);
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        if (text_equal(name, targets[i].name)) {
            chosen = targets[i].run;
            return 0;
        }
    }
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        puts(targets[i].name);
    }
    exit(name == NULL ? EXIT_SUCCESS : EXIT_FAILURE);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    chosen((Input){bytes, size});
    return 0;
}
