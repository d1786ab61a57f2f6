#include "lib/record.h"

#include <endian.h>
#include <math.h>
#include <stdlib.h>

_Static_assert(BYTE_ORDER == LITTLE_ENDIAN, "counts are sent and stored as they lie in memory");

int trace_decimals(const Trace *trace)
{
    return (int)fmin(fmax(ceil(-log10(fabs(trace->gain))), 0), 9);
}

json_t *trace_describe(const Trace *trace)
{
    return json_pack("{s:s, s:s, s:f, s:f, s:f, s:i}", "name", trace->name, "unit", trace->unit,
                     "gain", trace->gain, "offset", trace->offset, "skew", trace->skew_s,
                     "max_count", trace->max_count);
}

Trace trace_from_description(const json_t *description)
{
    Trace trace = {
        .gain = json_number_at(description, "gain"),
        .offset = json_number_at(description, "offset"),
        .skew_s = json_number_at(description, "skew"),
        .max_count = (uint16_t)json_integer_at(description, "max_count"),
    };

    text_copy(trace.name, sizeof trace.name, json_text_at(description, "name"));
    text_copy(trace.unit, sizeof trace.unit, json_text_at(description, "unit"));
    return trace;
}

const Trace *record_find(const Record *record, const char *name)
{
    for (size_t i = 0; i < record->trace_count; i++) {
        if (text_equal(record->traces[i].name, name)) {
            return &record->traces[i];
        }
    }
    return NULL;
}

void record_free(Record *record)
{
    for (size_t i = 0; i < record->trace_count; i++) {
        free(record->traces[i].counts);
    }
    *record = (Record){0};
}

json_t *record_to_json(const Record *record)
{
    json_t *traces = json_array();

    for (size_t i = 0; i < record->trace_count; i++) {
        const Trace *trace = &record->traces[i];
        json_t *object = trace_describe(trace);

        json_object_set_new(object, "counts",
                            json_from_bytes(trace->counts, record->length * sizeof(uint16_t)));
        json_array_append_new(traces, object);
    }
    return json_pack("{s:f, s:f, s:I, s:o}", "start", record->start_s, "period", record->period_s,
                     "samples", (json_int_t)record->length, "traces", traces);
}

static bool trace_from_json(Trace *trace, const json_t *object, size_t length)
{
    Buffer counts = {0};
    bool decoded = json_to_bytes(json_object_get(object, "counts"), &counts);

    *trace = trace_from_description(object);
    trace->counts = (uint16_t *)counts.data;
    return decoded && counts.size % sizeof(uint16_t) == 0 &&
           counts.size / sizeof(uint16_t) == length;
}

bool record_from_json(Record *record, const json_t *object)
{
    const json_t *traces = json_object_get(object, "traces");
    int64_t length = json_integer_at(object, "samples");
    /* Anything else could wrap around in a size_t of 32 bits. */
    bool ok = json_array_size(traces) <= TRACE_LIMIT && length >= 0 && length <= INT32_MAX;

    *record = (Record){
        .start_s = json_number_at(object, "start"),
        .period_s = json_number_at(object, "period"),
        .length = ok ? (size_t)length : 0,
    };
    for (size_t i = 0; ok && i < json_array_size(traces); i++) {
        record->trace_count++;
        ok = trace_from_json(&record->traces[i], json_array_get(traces, i), record->length);
    }
    /* Only the counts of a trace bear the length out. */
    return ok && (record->trace_count > 0 || record->length == 0);
}

int record_time_decimals(const Record *record)
{
    /* An imported record may have steps far below a nanosecond. */
    int decimals = (int)fmin(fmax(ceil(-log10(record->period_s)) + 4, 9), 17);
    long long period = llround(fmod(record->period_s, 1) * pow(10, decimals));
    long long start = llround(fmod(record->start_s, 1) * pow(10, decimals));

    while (decimals > 0 && period % 10 == 0 && start % 10 == 0) {
        period /= 10;
        start /= 10;
        decimals--;
    }
    return decimals;
}
