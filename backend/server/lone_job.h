/* Runs one job on a thread of its own, for work that mostly waits. The caller bounds how many. */
#pragma once

#include "backend/store/worker.h"

/* From the loop's thread. The loop runs on until the job is done. */
void lone_job_start(uv_loop_t *loop, Job *job);
