/* Waiting for a long job of the backend, with a progress bar on a terminal. */
#include "cli/cli.h"

#include <stdio.h>
#include <unistd.h>

#define POLL_S 0.1

enum {
    BAR_WIDTH = 30
};

static void draw_bar(const json_t *job)
{
    int64_t total = json_integer_at(job, "total");
    int64_t done = json_integer_at(job, "done");
    int filled = total > 0 && done <= total ? (int)(BAR_WIDTH * done / total) : 0;

    fprintf(stderr, "\r\033[K%s [%.*s%*s] %d/%d", json_text_at(job, "phase"), filled,
            "##############################", BAR_WIDTH - filled, "", (int)done, (int)total);
}

static json_t *ask(Cli *cli, bool is_search, const char *of_search, const char *of_device)
{
    return is_search ? cli_call(cli, of_search, NULL)
                     : cli_call_on_device(cli, of_device, json_object());
}

json_t *cli_follow(Cli *cli, json_t *job, bool is_search)
{
    int64_t id = json_integer_at(job, "id");
    bool has_terminal = isatty(STDERR_FILENO);

    cli_catch_signals();
    while (json_flag_at(job, "running") && json_integer_at(job, "id") == id) {
        if (has_terminal) {
            draw_bar(job);
        }
        if (!cli_wait(POLL_S)) {
            json_decref(ask(cli, is_search, "search.cancel", "job.cancel"));
        }
        json_decref(job);
        job = ask(cli, is_search, "search.get", "job.get");
    }
    if (has_terminal && id != 0) {
        fputs("\r\033[K", stderr);
    }
    if (job != NULL && json_integer_at(job, "id") != id) {
        json_decref(job);
        error_set(&cli->error, ERROR_NOT_NOW,
                  "It has ended, but another job has replaced its result.");
        return NULL;
    }
    return job;
}

bool cli_show_job(Cli *cli, json_t *job, void (*print)(const json_t *result))
{
    json_t *result = json_object_get(job, "result");
    bool ok = json_integer_at(job, "status") == 200;

    if (json_is_object(result)) {
        cli_show(cli, json_incref(result), print);
    }
    if (job != NULL && !ok) {
        error_set(&cli->error, (ErrorCode)json_integer_at(job, "status"), "%s",
                  json_text_at(job, "error"));
    }
    json_decref(job);
    return ok;
}
