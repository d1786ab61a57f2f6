#include "lib/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory)
{
    if (memory == NULL) {
        fputs("out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return checked(calloc(count > 0 ? count : 1, size));
}

void *reallocate(void *items, size_t count, size_t size)
{
    return checked(reallocarray(items, count > 0 ? count : 1, size));
}

char *duplicate(const char *text)
{
    return checked(strdup(text));
}
