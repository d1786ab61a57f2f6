#include "cgi-bin/common/pool.h"

#include "lib/log.h"
#include "lib/thread.h"

#include <malloc.h>
#include <signal.h>
#include <sodium.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* Each thread has two descriptors, and libfcgi's select() cannot take any from 1024 on. */
enum {
    THREAD_LIMIT = 480,
    IDLE_THREAD_LIMIT = 24,
};

typedef struct {
    RequestHandler *handler;
    void *context;
    atomic_int threads;
    atomic_int idle;
} Pool;

void fastcgi_init(void)
{
    if (FCGX_IsCGI() || sodium_init() < 0) {
        log_line("this is a FastCGI program; start it with a listening socket as standard input");
        exit(2);
    }
    /* libfcgi's own handler would only set a flag. Nothing here needs saving. */
    signal(SIGTERM, SIG_DFL);
    signal(SIGPIPE, SIG_IGN);
    mallopt(M_ARENA_MAX, 2);
    json_object_seed(0);
}

static void answer(const Pool *pool, Client *backend, FCGX_Request *fcgi)
{
    Response response = {0};
    Buffer head = {0};
    Request request;

    request_begin(&request, fcgi);
    pool->handler(pool->context, backend, &request, &response);
    if (!response.sent) {
        response_header(&response, "Content-Length", "%zu", response.body.size);
        response_write_head(&response, &head);
        FCGX_PutStr(head.data, (int)head.size, fcgi->out);
        FCGX_PutStr(buffer_text(&response.body), (int)response.body.size, fcgi->out);
    }

    buffer_free(&head);
    response_free(&response);
    request_end(&request);
    FCGX_Finish_r(fcgi);
}

static void *serve(void *context);

static void add_thread(Pool *pool)
{
    pool->threads++;
    pool->idle++;
    pthread_detach(thread_start("request", serve, pool));
}

static void *serve(void *context)
{
    Pool *pool = context;
    Client backend = client_for(client_default_path());
    FCGX_Request fcgi;

    FCGX_InitRequest(&fcgi, 0, 0);
    do {
        if (FCGX_Accept_r(&fcgi) < 0) {
            log_line("cannot accept requests any more");
            exit(EXIT_FAILURE);
        }
        if (--pool->idle == 0 && pool->threads < THREAD_LIMIT) {
            add_thread(pool);
        }
        answer(pool, &backend, &fcgi);
    } while (++pool->idle <= IDLE_THREAD_LIMIT);

    pool->threads--;
    if (--pool->idle == 0) {
        add_thread(pool);
    }
    FCGX_Free(&fcgi, true);
    client_close(&backend);
    return NULL;
}

void pool_serve(RequestHandler *handler, void *context)
{
    Pool pool = {.handler = handler, .context = context};

    add_thread(&pool);
    for (;;) {
        pause();
    }
}
