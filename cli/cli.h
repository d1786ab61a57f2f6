/* One run of the drivelab command. */
#pragma once

#include "lib/client.h"

typedef struct {
    Client backend;
    Credentials credentials;
    bool json;
    json_t *options; /* those that only some commands take, by their long names */
    char **words;    /* what follows the command's name */
    int word_count;
    Error error;
    json_t *own_login; /* if --user made one, which ends with the run */
} Cli;

typedef struct {
    const char *name; /* one word, or two */
    const char *synopsis;
    const char *summary;
    int least_words;
    int most_words;
    bool (*run)(Cli *cli);
} CliCommand;

/* Calls an operation. Takes over `arguments`, which may be NULL. Returns NULL on a refusal. */
json_t *cli_call(Cli *cli, const char *operation, json_t *arguments);

/* The same, for a result that is not needed. */
bool cli_do(Cli *cli, const char *operation, json_t *arguments);

/* Prints a result: as JSON under --json, or else with `print`. Takes it over; false if NULL. */
bool cli_show(const Cli *cli, json_t *result, void (*print)(const json_t *result));

/* The id of the device that is meant, or NULL with an error. */
const char *cli_device(Cli *cli);

/* The value of an option, or NULL. */
const char *cli_option(const Cli *cli, const char *name);

/* Reads a line from the terminal without echo, or else from standard input. */
json_t *cli_read_password(Cli *cli, const char *prompt);

/* Makes SIGINT, SIGTERM and SIGHUP end cli_wait() instead of the program. */
void cli_catch_signals(void);

/* Sleeps. False if the user has asked to end. */
bool cli_wait(double duration_s);

/* drive.c */
bool command_status(Cli *cli);
bool command_watch(Cli *cli);
bool command_start(Cli *cli);
bool command_stop(Cli *cli);
bool command_setpoint(Cli *cli);
bool command_acknowledge(Cli *cli);

/* accounts.c */
bool command_accounts(Cli *cli);
bool command_add_account(Cli *cli);
bool command_set_role(Cli *cli);
bool command_enable_account(Cli *cli);
bool command_disable_account(Cli *cli);
bool command_delete_account(Cli *cli);
bool command_import_accounts(Cli *cli);
bool command_reset_password(Cli *cli);
bool command_unban(Cli *cli);
