#include "backend/store/worker.h"

void worker_init(Worker *worker, uv_loop_t *loop)
{
    *worker = (Worker){.loop = loop, .request.data = worker};
    STAILQ_INIT(&worker->waiting);
}

static void work(uv_work_t *request)
{
    const Worker *worker = request->data;

    worker->running->work(worker->running->context);
}

static void finish(uv_work_t *request, int status);

/* Each worker borrows one thread of libuv's pool at a time, which keeps its jobs in order. */
static void start_next(Worker *worker)
{
    if (worker->running == NULL && !STAILQ_EMPTY(&worker->waiting)) {
        worker->running = STAILQ_FIRST(&worker->waiting);
        STAILQ_REMOVE_HEAD(&worker->waiting, entry);
        uv_queue_work(worker->loop, &worker->request, work, finish);
    }
}

static void finish(uv_work_t *request, int status)
{
    Worker *worker = request->data;
    Job *job = worker->running;

    (void)status;
    worker->running = NULL;
    worker->load--;
    job->done(job->context);
    start_next(worker);
}

void worker_submit(Worker *worker, Job *job)
{
    STAILQ_INSERT_TAIL(&worker->waiting, job, entry);
    worker->load++;
    start_next(worker);
}
