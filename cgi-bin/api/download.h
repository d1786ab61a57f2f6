/* A file that the backend gives out in pieces. Each is passed on before the next is fetched, so a
 * slow reader costs this program one piece. */
#pragma once

#include "cgi-bin/common/request.h"
#include "cgi-bin/common/response.h"

/* Sends the whole response for a "file" that has a ticket. If a piece fails, the body falls short
 * of its Content-Length. */
void download_send(Client *backend, const Request *request, const json_t *file, Response *response);
