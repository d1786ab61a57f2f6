/* The configuration and the profiles, read as "drivelabd --check" reads them. The files are
 * written to the current folder. */
#include "tests/fuzz/equipment.h"

#include "backend/contents.h"
#include "backend/server/access/access.h"
#include "backend/server/feature.h"

#define CONFIGURATION "station.ini"

static void configure_one_device(const char *type, const char *keys)
{
    Buffer text = {0};

    buffer_format(&text, "[link bus]\nport = /nowhere\n[device drive]\nlink = bus\ntype = %s\n",
                  type);
    buffer_add_text(&text, keys);
    write_file(CONFIGURATION, text.data, text.size);
    buffer_free(&text);
}

static bool check(Station *station, const char *profiles)
{
    AccessSettings access;
    Error error = {0};

    return accepted(station_read(station, all_drivers, CONFIGURATION, profiles, &error) &&
                        access_read_settings(&access, &station->file, &error) &&
                        features_check(all_features, station, &error),
                    &error);
}

void read_station_of(Station *station, const char *type, const char *keys)
{
    Error error;

    configure_one_device(type, keys);
    REQUIRE(station_read(station, all_drivers, CONFIGURATION, SHIPPED_PROFILES, &error));
}

void fuzz_configuration(Input input)
{
    Station station;

    write_file(CONFIGURATION, input.bytes, input.size);
    if (check(&station, SHIPPED_PROFILES)) {
        require_json(station_description(&station));
    }
    station_free(&station);
}

/* A profile that passes the check must also carry its driver through a few replies. */
void fuzz_profile(Input input)
{
    Station station;

    configure_one_device("own", "");
    write_file("own.ini", input.bytes, input.size);
    if (check(&station, ".")) {
        converse_briefly(station.controls[0].device);
    }
    station_free(&station);
}
