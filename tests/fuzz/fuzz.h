/* The fuzz targets. Each gives outside bytes to one parser and checks what comes back. None opens
 * a port, starts a thread or runs an operation. */
#pragma once

#include "lib/buffer.h"
#include "lib/error.h"
#include "lib/json.h"

#include <stdint.h>

/* The bytes not yet used. They end where their allocation does, so an overread is seen. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} Input;

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))

/* The linker sends every call of that function here. Makefile.am lists them. */
#define REPLACES(function) __asm__("__wrap_" #function)

/* In the current folder, where scripts/fuzz has linked them. */
#define SHIPPED_PROFILES "profiles"

_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* Requires that a refusal blames the input, in words that can be sent. Returns `ok`. */
bool accepted(bool ok, const Error *error);

/* Requires a value, since Jansson gives none for NaN or broken UTF-8. Takes it over. */
void require_json(json_t *value);

/* Requires two equal values, and takes them over. */
void require_equal(json_t *a, json_t *b);

/* These use up the start of the input. Past its end they give zeros, or less than was asked. */
uint8_t take_byte(Input *input);
uint32_t take_number(Input *input);
Input take_bytes(Input *input, size_t size);

/* The next line, without its end. The caller frees it. */
char *take_line(Input *input);

/* A copy, for the caller to free. */
Buffer input_copy(Input input);

void write_file(const char *path, const void *bytes, size_t size);

typedef void Target(Input input);

Target fuzz_uss, fuzz_modbus, fuzz_si48, fuzz_plc, fuzz_receiver;
Target fuzz_drivers, fuzz_search, fuzz_simulator, fuzz_card;
Target fuzz_number, fuzz_units, fuzz_hours, fuzz_name;
Target fuzz_samples, fuzz_audit;
Target fuzz_template, fuzz_sentences, fuzz_script;
Target fuzz_remote, fuzz_lti_access;
Target fuzz_description, fuzz_value;
Target fuzz_rule;
Target fuzz_worksheet;
Target fuzz_message, fuzz_catalogue;
Target fuzz_replay;
Target fuzz_camera;
Target fuzz_lti_token, fuzz_lti_claims;
Target fuzz_fleet, fuzz_destination, fuzz_groups;
Target fuzz_form, fuzz_headers, fuzz_cgi, fuzz_path;
Target fuzz_lines, fuzz_live, fuzz_request, fuzz_network;
Target fuzz_configuration, fuzz_profile;
Target fuzz_encoding, fuzz_class_list, fuzz_snapshot, fuzz_reference, fuzz_curve, fuzz_plan;
Target fuzz_choices;
