/* What the pages make of values, translations and scripts. */
#include "tests/fuzz/fuzz.h"

#include "cgi-bin/pages/render.h"
#include "cgi-bin/pages/script_texts.h"
#include "cgi-bin/pages/sentences.h"
#include "lib/text.h"

#include <stdlib.h>
#include <string.h>

static void write_template_once(void)
{
    static const char template[] =
        "<?cs var:t2(a, b, c) ?><?cs var:tn(a, a, b) ?><?cs var:tc(a, b) ?><?cs var:num(b) ?>"
        "<?cs var:num_field(b) ?><?cs var:utc(c) ?><?cs var:size(c) ?><?cs var:in_query(a) ?>"
        "<sentence><?cs var:t(a) ?> <b/> <i/></sentence>";
    static bool is_written;

    if (!is_written) {
        render_init();
        write_file("page.cs", template, strlen(template));
        is_written = true;
    }
}

/* A text and two values, each on a line, through the functions of templates. */
void fuzz_template(Input input)
{
    json_t *data = json_object();
    Buffer html = {0};
    Error error = {0};

    for (char name[] = "a"; name[0] <= 'c'; name[0]++) {
        char *value = take_line(&input);

        json_object_set_new(data, name, json_string(value));
        free(value);
    }
    write_template_once();
    REQUIRE(render(".", "page", data, NULL, &html, &error));

    /* Users' text stays text. */
    for (const char *tag = buffer_text(&html); (tag = strchr(tag, '<')) != NULL; tag++) {
        REQUIRE(text_starts_with(tag, "<b/>") || text_starts_with(tag, "<i/>"));
    }
    buffer_free(&html);
    json_decref(data);
}

void fuzz_sentences(Input input)
{
    Buffer html = input_copy(input);
    Buffer page = {0};

    sentences_assemble(buffer_text(&html), &page);
    REQUIRE(strstr(buffer_text(&html), "<sentence>") != NULL ||
            text_equal(buffer_text(&page), buffer_text(&html)));
    buffer_free(&page);
    buffer_free(&html);
}

void fuzz_script(Input input)
{
    json_t *seen = json_object();
    json_t *ids = json_array();

    write_file("module.js", input.bytes, input.size);
    script_texts_find("module.js", seen, ids);
    REQUIRE(json_object_size(seen) > 0);
    JSON_EACH_ITEM (id, ids) {
        REQUIRE(json_string_length(id) > 0);
    }
    json_decref(ids);
    json_decref(seen);
}
