/* The USS telegram: STX LGE ADR [PKW words] [PZD words] BCC. Bytes in, bytes out. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    USS_STX = 0x02,
    USS_MAX_SIZE = 256,
    USS_OVERHEAD = 4, /* STX, LGE, ADR and BCC */
    USS_MAX_WORDS = (USS_MAX_SIZE - USS_OVERHEAD) / 2,
    USS_MAX_PZD = 16,
    USS_PKW_VARIABLE = 127, /* as Siemens drives spell it in their own settings */
    USS_PAUSE_CHARACTERS = 2,
    USS_REPLY_DELAY_MS = 20,
};

/* The lengths that master and drive have agreed on. */
typedef struct {
    int pkw_words; /* 0, 3, 4 or USS_PKW_VARIABLE */
    int pzd_words; /* 0-16 */
} UssLayout;

typedef struct {
    int node; /* 0-31 */
    bool broadcast;
    bool mirror;
    int pkw_count;
    int pzd_count;
    uint16_t pkw[USS_MAX_WORDS];
    uint16_t pzd[USS_MAX_PZD];
} UssTelegram;

/* Returns the telegram's size, or 0 if it has more words than fit. */
size_t uss_encode(const UssTelegram *telegram, uint8_t bytes[USS_MAX_SIZE]);

/* Takes exactly one telegram. False if it is damaged or has another layout. */
bool uss_decode(UssLayout layout, const uint8_t *bytes, size_t size, UssTelegram *telegram);

/* Finds the first whole, sound telegram among noise. Returns its size and sets `start`, or
 * returns 0. */
size_t uss_find(UssLayout layout, const uint8_t *bytes, size_t size, size_t *start);

/* The size of a telegram that carries one word, or none, in its parameter channel. */
size_t uss_usual_size(UssLayout layout);
