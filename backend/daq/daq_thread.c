/* The life of the DAQ thread: open the card, tend its lines, and open it again when it goes. */
#include "backend/daq/sampler.h"

#include "lib/thread.h"

#include <sys/eventfd.h>

/* The card buffers its samples, so one beat serves them and the digital lines alike. */
#define BEAT MILLISECONDS(15)
#define REOPEN_INTERVAL MILLISECONDS(500)

/* Sleeps until the deadline or a wake-up. Returns false when the thread is to end. */
static bool rest(Daq *daq, Nanos duration)
{
    struct pollfd wake = {.fd = daq->wake, .events = POLLIN};
    eventfd_t count;

    if (clock_poll_until(&wake, 1, clock_mono() + duration) > 0) {
        eventfd_read(daq->wake, &count);
    }
    pthread_mutex_lock(&daq->lock);
    bool go_on = !daq->quit;
    pthread_mutex_unlock(&daq->lock);
    return go_on;
}

static bool write_outputs(Card *card, unsigned levels)
{
    return card->facts.output_count == 0 || card->calls->write_outputs(card, levels);
}

static bool read_inputs(Card *card, unsigned *levels)
{
    *levels = 0;
    return card->facts.input_count == 0 || card->calls->read_inputs(card, levels);
}

static void count_edges(DaqStatus *status, unsigned inputs)
{
    for (int line = 0; status->is_open && line < DIGITAL_LINE_LIMIT; line++) {
        status->rising_edges[line] += (inputs & ~status->input_levels) >> line & 1;
        status->falling_edges[line] += (~inputs & status->input_levels) >> line & 1;
    }
}

/* Returns false if the card has gone. */
static bool tend_digital_lines(Daq *daq, Card *card)
{
    unsigned inputs;

    pthread_mutex_lock(&daq->lock);
    unsigned outputs = outputs_advance(&daq->outputs, clock_mono());
    bool outputs_changed = outputs != daq->status.output_levels;
    pthread_mutex_unlock(&daq->lock);

    if ((outputs_changed && !write_outputs(card, outputs)) || !read_inputs(card, &inputs)) {
        return false;
    }

    pthread_mutex_lock(&daq->lock);
    bool changed = outputs_changed || inputs != daq->status.input_levels || !daq->status.is_open;
    count_edges(&daq->status, inputs);
    daq->status.is_open = true;
    daq->status.facts = card->facts;
    daq->status.input_levels = inputs;
    daq->status.output_levels = outputs;
    pthread_mutex_unlock(&daq->lock);

    if (changed) {
        notifier_raise(daq->changed);
    }
    return true;
}

static void mark_closed(Daq *daq)
{
    pthread_mutex_lock(&daq->lock);
    outputs_drop(&daq->outputs);
    daq->status.is_open = false;
    daq->status.paused = false;
    daq->status.output_levels = 0;
    daq->status.mains = MAINS_UNKNOWN;
    pthread_mutex_unlock(&daq->lock);
    notifier_raise(daq->changed);
}

static void serve(Daq *daq, Card *card)
{
    Sampler sampler = sampler_for(daq, card);
    /* A crash may have left outputs high. */
    bool alive = write_outputs(card, 0);

    daq_report(daq, "");
    do {
        alive = alive && tend_digital_lines(daq, card);
        sampler_step(&sampler, clock_now());
    } while (alive && rest(daq, BEAT));

    write_outputs(card, 0);
    sampler_end(&sampler);
    mark_closed(daq);
    if (!alive) {
        daq_report(daq, "The card stopped answering.");
    }
}

static void *run(void *context)
{
    Daq *daq = context;
    Nanos pause = 0;

    while (rest(daq, pause)) {
        Error error;
        Card *card = card_open(daq->setup.card, &error);

        pause = card == NULL ? REOPEN_INTERVAL : BEAT;
        if (card == NULL) {
            daq_report(daq, error.message);
        } else {
            serve(daq, card);
            card->calls->close(card);
        }
    }
    return NULL;
}

void daq_start(Daq *daq, Notifier changed)
{
    daq->changed = changed;
    if (daq->setup.card != NULL) {
        daq->thread = thread_start("daq", run, daq);
    }
}

void daq_stop(Daq *daq)
{
    pthread_mutex_lock(&daq->lock);
    daq->quit = true;
    pthread_mutex_unlock(&daq->lock);
    daq_wake(daq);
    if (daq->setup.card != NULL) {
        pthread_join(daq->thread, NULL);
    }
}
