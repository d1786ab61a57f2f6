#include "cgi-bin/pages/meters.h"

#include "lib/text.h"

#include <math.h>

/* The dial of templates/parts/meter.cs, whose centre is at 0,0. */
#define SWEEP_DEGREES 240.0
#define LABEL_RADIUS 57.0
enum {
    DIVISIONS = 5,
    OVERVIEW_METERS = 3,
};

static double angle_of(double share)
{
    return (fmin(fmax(share, 0), 1) - 0.5) * SWEEP_DEGREES;
}

static json_t *scale_of(double min, double max)
{
    json_t *labels = json_array();

    for (int i = 0; i <= DIVISIONS; i++) {
        double share = (double)i / DIVISIONS;
        double radians = angle_of(share) * M_PI / 180;

        json_array_append_new(labels, json_pack("{s:o, s:o, s:o, s:f}", "text",
                                                json_sprintf("%.4g", min + share * (max - min)),
                                                "x", json_rounded(LABEL_RADIUS * sin(radians), 1),
                                                "y", json_rounded(-LABEL_RADIUS * cos(radians), 1),
                                                "angle", angle_of(share)));
    }
    return labels;
}

static json_t *describe_meter(json_t *spec, const json_t *value)
{
    double min = json_number_at(spec, "min");
    double max = json_number_at(spec, "max");
    double reading = json_number_at(value, "value");
    json_t *meter = json_copy(spec);
    json_t *text = json_is_number(json_object_get(value, "value"))
                       ? json_sprintf("%.*f", (int)json_integer_at(spec, "decimals"), reading)
                       : json_string("–");

    json_object_update_new(meter,
                           json_pack("{s:o, s:s, s:o, s:o}", "text", text, "quality",
                                     json_text_at(value, "quality"), "angle",
                                     json_rounded(angle_of((reading - min) / (max - min)), 1),
                                     "scale", scale_of(min, max)));
    return meter;
}

json_t *meters_describe(const json_t *description, const json_t *state)
{
    const json_t *values = json_object_get(state, "values");
    json_t *meters = json_array();
    size_t index;
    json_t *spec;

    json_array_foreach (json_object_get(description, "values"), index, spec) {
        const json_t *value = json_object_get(values, json_text_at(spec, "name"));

        json_array_append_new(meters, describe_meter(spec, value));
    }
    return meters;
}

static json_t *tile_of(const json_t *description, const json_t *state)
{
    json_t *all = meters_describe(description, state);
    json_t *shown = json_array();
    size_t index;
    json_t *meter;

    json_array_foreach (all, index, meter) {
        if (json_array_size(shown) < OVERVIEW_METERS &&
            !text_equal(json_text_at(meter, "name"), "setpoint")) {
            json_object_del(meter, "scale");
            json_array_append(shown, meter);
        }
    }
    json_decref(all);
    return json_pack("{s:s, s:s, s:o}", "id", json_text_at(description, "id"), "label",
                     json_text_at(description, "label"), "meters", shown);
}

json_t *meters_overview(const json_t *station, const json_t *state)
{
    json_t *groups = json_array();
    json_t *by_link = json_object();
    size_t index;
    json_t *device;

    json_array_foreach (json_object_get(station, "devices"), index, device) {
        const char *link = json_text_at(device, "link");
        const json_t *now =
            json_object_get(json_object_get(state, "devices"), json_text_at(device, "id"));

        if (json_object_get(by_link, link) == NULL) {
            json_object_set_new(by_link, link, json_array());
            json_array_append_new(groups, json_pack("{s:s, s:O}", "link", link, "devices",
                                                    json_object_get(by_link, link)));
        }
        json_array_append_new(json_object_get(by_link, link), tile_of(device, now));
    }
    json_decref(by_link);
    return groups;
}
