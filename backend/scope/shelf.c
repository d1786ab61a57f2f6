#include "backend/scope/shelf.h"

#include "lib/text.h"

enum {
    HOLDER_LIMIT = 256
};

typedef struct {
    Capture *oldest;
    size_t size;
} Holder;

void shelf_init(Shelf *shelf, size_t limit, Nanos life)
{
    *shelf = (Shelf){.limit = limit, .life = life};
    TAILQ_INIT(&shelf->captures);
}

/* Logins whose ids lie HOLDER_LIMIT apart count as one, which costs them little. */
static Capture *choose_victim(const Shelf *shelf)
{
    Holder holders[HOLDER_LIMIT] = {0};
    Holder *largest = &holders[0];
    Capture *capture;

    TAILQ_FOREACH (capture, &shelf->captures, entry) {
        Holder *holder = &holders[(uint64_t)capture->login % HOLDER_LIMIT];

        holder->oldest = holder->oldest != NULL ? holder->oldest : capture;
        holder->size += capture_size(capture);
        largest = holder->size > largest->size ? holder : largest;
    }
    return largest->oldest;
}

void shelf_add(Shelf *shelf, Capture *capture, Nanos now)
{
    Capture *victim;

    while (shelf->size + capture_size(capture) > shelf->limit &&
           (victim = choose_victim(shelf)) != NULL) {
        shelf_remove(shelf, victim);
    }
    capture->used_at = now;
    shelf->size += capture_size(capture);
    TAILQ_INSERT_TAIL(&shelf->captures, capture, entry);
}

Capture *shelf_find(Shelf *shelf, const char *id, Nanos now)
{
    Capture *capture;

    TAILQ_FOREACH (capture, &shelf->captures, entry) {
        if (text_equal(capture->id, id)) {
            capture->used_at = now;
            TAILQ_REMOVE(&shelf->captures, capture, entry);
            TAILQ_INSERT_TAIL(&shelf->captures, capture, entry);
            break;
        }
    }
    return capture;
}

void shelf_remove(Shelf *shelf, Capture *capture)
{
    TAILQ_REMOVE(&shelf->captures, capture, entry);
    shelf->size -= capture_size(capture);
    capture_release(capture);
}

void shelf_expire(Shelf *shelf, Nanos now)
{
    Capture *capture = TAILQ_FIRST(&shelf->captures);

    while (capture != NULL && capture->used_at <= now - shelf->life) {
        Capture *next = TAILQ_NEXT(capture, entry);

        shelf_remove(shelf, capture);
        capture = next;
    }
}
