/* Allocation that cannot fail: a program that is out of memory ends, and is restarted. */
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Returns `count` zeroed items. Free with free(). */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/* Resizes an array. New items are not zeroed. */
void *reallocate(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Returns a copy of `text`. Free with free(). */
char *duplicate(const char *text) __attribute__((returns_nonnull));
