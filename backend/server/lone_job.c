#include "backend/server/lone_job.h"

#include "lib/memory.h"
#include "lib/thread.h"

#include <stdlib.h>

typedef struct {
    uv_async_t finished;
    pthread_t thread;
    Job *job;
} Runner;

static void *run(void *context)
{
    Runner *runner = context;

    runner->job->work(runner->job->context);
    uv_async_send(&runner->finished);
    return NULL;
}

static void on_closed(uv_handle_t *handle)
{
    free(handle->data);
}

static void on_finished(uv_async_t *finished)
{
    Runner *runner = finished->data;

    pthread_join(runner->thread, NULL);
    uv_close((uv_handle_t *)finished, on_closed);
    runner->job->done(runner->job->context);
}

void lone_job_start(uv_loop_t *loop, Job *job)
{
    Runner *runner = allocate(1, sizeof *runner);

    runner->job = job;
    runner->finished.data = runner;
    uv_async_init(loop, &runner->finished, on_finished);
    runner->thread = thread_start("job", run, runner);
}
