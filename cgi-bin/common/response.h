/* A response, built whole before anything is sent. A zeroed one is a 200. */
#pragma once

#include "lib/json.h"

typedef struct {
    int status;
    Buffer headers;
    Buffer body;
    bool sent; /* by the handler itself, because it is too large to hold */
} Response;

/* Control characters in the value become spaces, so no text can add a header. */
void response_header(Response *response, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

void response_json(Response *response, const json_t *value);

/* An RFC 9457 problem document. `members` may be NULL. */
void response_problem(Response *response, const Error *error, const json_t *members);

/* A download, from the "file" member of a backend's result. */
void response_file(Response *response, const json_t *file);

/* Adds the status and the headers, with the blank line after them. */
void response_write_head(const Response *response, Buffer *output);
void response_free(Response *response);
