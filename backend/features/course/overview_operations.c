/* The whole class at a glance, and as a CSV file. */
#include "backend/features/course/feature.h"

#include "backend/features/course/standing.h"
#include "backend/features/course/summary.h"

#include <math.h>

typedef struct {
    const json_t *worksheets;
    json_t *students;
    json_t *cells; /* equal ones are one object, so that a large class takes little memory */
} Table;

static json_t *cell_of(Table *table, const json_t *worksheet, const json_t *work)
{
    const char *state = json_text_or(work, "state", "new");
    json_int_t unmarked = json_integer_at(work, "unmarked");
    bool is_late = summary_is_late(worksheet, json_object_get(work, "handed_in"));
    bool is_simulated = json_flag_at(work, "simulated");
    char key[128];

    text_format(key, sizeof key, "%s %a %lld %d %d", state, json_number_or(work, "points", NAN),
                (long long)unmarked, is_late, is_simulated);
    if (json_object_get(table->cells, key) == NULL) {
        JSON_SET(table->cells, key, "{s:s, s:O, s:I, s:b, s:b}", "state", state, "points",
                 json_object_get(work, "points"), "unmarked", unmarked, "late", is_late,
                 "simulated", is_simulated);
    }
    return json_object_get(table->cells, key);
}

static json_t *works_of(const json_t *student)
{
    return json_object_get(student, "works");
}

/* The rows come student by student, with one for each worksheet. */
static void add_work(void *context, json_t *work)
{
    Table *table = context;
    json_t *student = json_array_get(table->students, json_array_size(table->students) - 1);

    if (!json_equal(json_object_get(student, "account"), json_object_get(work, "account"))) {
        student = json_pack("{s:O, s:O, s:[]}", "account", json_object_get(work, "account"),
                            "full_name", json_object_get(work, "full_name"), "works");
        json_array_append_new(table->students, student);
    }

    const json_t *worksheet = json_array_get(table->worksheets, json_array_size(works_of(student)));
    if (worksheet != NULL) {
        json_array_append(works_of(student), cell_of(table, worksheet, work));
    }
}

static json_t *total_of(const json_t *rows, const char *key)
{
    double total = 0;

    JSON_EACH_ITEM (row, rows) {
        total += json_number_at(row, key);
    }
    return json_rounded(total, 2);
}

static bool read_students(Call *call, const json_t *worksheets)
{
    Table table = {worksheets, json_array(), json_object()};
    bool ok = database_each(
        call_database(call),
        "SELECT members.account, full_name, state, handed_in, simulated, points, unmarked"
        " FROM course_members AS members JOIN accounts ON name = members.account"
        " LEFT JOIN worksheets ON worksheets.course = :course"
        " LEFT JOIN works INDEXED BY works_by_member ON works.course = :course"
        "  AND works.account = members.account AND worksheet = worksheets.id"
        " WHERE members.course = :course AND members.role = 'student'"
        " ORDER BY members.account, worksheets.id",
        json_incref(call->args), add_work, &table, &call->error);

    JSON_EACH_ITEM (student, table.students) {
        json_object_set_new(student, "points", total_of(works_of(student), "points"));
    }
    JSON_ADD(call->result, "{s:o, s:o}", "students", table.students, "maximum",
             total_of(worksheets, "maximum"));
    json_decref(table.cells);
    return ok;
}

static bool read_class(Call *call)
{
    json_t *worksheets = CALL_ROWS(
        call, "SELECT " SUMMARY_COLUMNS " FROM worksheets WHERE course = :course ORDER BY id",
        json_incref(call->args));

    if (worksheets == NULL) {
        return false;
    }
    json_object_set_new(call->result, "worksheets", summaries_finish(call, worksheets));
    return read_students(call, worksheets);
}

static bool read_overview(Call *call)
{
    return standing_require_teacher(call) != 0 &&
           call_reply(call, CALL_ROW(call, "SELECT id, title FROM courses WHERE id = :course",
                                     json_incref(call->args), "")) &&
           read_class(call);
}

/* The reply is encoded in the lane of the last step, and must not hold up the store. */
static bool course_overview(Call *call)
{
    return read_overview(call) && call_continue(call, LANE_COMPUTE, call_succeed);
}

static void add_text(Buffer *csv, const char *text, CsvDialect dialect)
{
    buffer_add(csv, &dialect.separator, 1);
    csv_add_text(csv, text, dialect.separator);
}

static void add_points(Buffer *csv, const json_t *points, CsvDialect dialect)
{
    size_t start = csv->size;

    buffer_add(csv, &dialect.separator, 1);
    if (json_is_number(points)) {
        buffer_format(csv, "%.12g", json_number_value(points));
        csv_set_decimal_mark(csv, start, dialect);
    }
}

/* The headings and the statuses are codes, so that a script can rely on them in any language. */
static void add_headings(Buffer *csv, const json_t *worksheets, CsvDialect dialect)
{
    char heading[sizeof(Wording) + 64];

    buffer_add_text(csv, CSV_BYTE_ORDER_MARK "login");
    add_text(csv, "full name", dialect);
    JSON_EACH_ITEM (worksheet, worksheets) {
        const char *title = json_text_at(worksheet, "title");

        text_format(heading, sizeof heading, "%s (of %g)", title,
                    json_number_at(worksheet, "maximum"));
        add_text(csv, heading, dialect);
        text_format(heading, sizeof heading, "%s (status)", title);
        add_text(csv, heading, dialect);
    }
    add_text(csv, "total", dialect);
    buffer_add_text(csv, dialect.line_end);
}

static void add_student(Buffer *csv, const json_t *student, CsvDialect dialect)
{
    char status[64];

    csv_add_text(csv, json_text_at(student, "account"), dialect.separator);
    add_text(csv, json_text_at(student, "full_name"), dialect);
    JSON_EACH_ITEM (work, works_of(student)) {
        text_format(status, sizeof status, "%s%s%s%s", json_text_at(work, "state"),
                    json_integer_at(work, "unmarked") > 0 ? " unmarked" : "",
                    json_flag_at(work, "late") ? " late" : "",
                    json_flag_at(work, "simulated") ? " simulated" : "");
        add_points(csv, json_object_get(work, "points"), dialect);
        add_text(csv, status, dialect);
    }
    add_points(csv, json_object_get(student, "points"), dialect);
    buffer_add_text(csv, dialect.line_end);
}

static bool write_marks(Call *call)
{
    bool has_semicolons = call_export_format(call) == &export_csv_semicolon;
    CsvDialect dialect = {has_semicolons ? ';' : ',', has_semicolons ? ',' : '.', "\r\n"};
    Buffer csv = {0};
    char name[64];

    add_headings(&csv, json_object_get(call->result, "worksheets"), dialect);
    JSON_EACH_ITEM (student, json_object_get(call->result, "students")) {
        add_student(&csv, student, dialect);
    }
    text_format(name, sizeof name, "marks-%lld.csv",
                (long long)json_integer_at(call->args, "course"));
    return call_reply_file(call, name, export_csv.media_type, &csv);
}

static bool course_marks(Call *call)
{
    return read_overview(call) && call_continue(call, LANE_COMPUTE, write_marks);
}

/* clang-format off */
const Operation overview_operations[] = {
    {"course.overview", "GET courses/{course}/overview", ROLE_VIEWER, 0, course_overview,
        "See every student's work on every worksheet, as the course's teacher",
        ARGUMENTS(COURSE, LANGUAGE), REPLY("The class.", "CourseOverview"), .lane = LANE_STORE},
    {"course.marks", "GET courses/{course}/marks.csv", ROLE_VIEWER, 0, course_marks,
        "Download the marks, as the course's teacher", ARGUMENTS(COURSE, SEPARATOR, LANGUAGE),
        CSV_FILE, .lane = LANE_STORE},
    {0},
};
