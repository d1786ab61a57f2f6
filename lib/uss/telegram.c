#include "lib/uss/telegram.h"

enum {
    ADR_NODE = 0x1F,
    ADR_BROADCAST = 0x20,
    ADR_MIRROR = 0x40,
    ADR_SPECIAL = 0x80,
    HEADER_SIZE = 3,
};

static uint8_t checksum(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;

    for (size_t i = 0; i < size; i++) {
        sum ^= bytes[i];
    }
    return sum;
}

static size_t put_words(uint8_t *bytes, size_t at, const uint16_t *words, int count)
{
    for (int i = 0; i < count; i++) {
        bytes[at++] = (uint8_t)(words[i] >> 8);
        bytes[at++] = (uint8_t)words[i];
    }
    return at;
}

static size_t get_words(const uint8_t *bytes, size_t at, uint16_t *words, int count)
{
    for (int i = 0; i < count; i++) {
        words[i] = (uint16_t)(bytes[at] << 8 | bytes[at + 1]);
        at += 2;
    }
    return at;
}

size_t uss_encode(const UssTelegram *telegram, uint8_t bytes[USS_MAX_SIZE])
{
    if (telegram->pzd_count > USS_MAX_PZD ||
        telegram->pkw_count + telegram->pzd_count > USS_MAX_WORDS) {
        return 0;
    }

    size_t size = put_words(bytes, HEADER_SIZE, telegram->pkw, telegram->pkw_count);
    size = put_words(bytes, size, telegram->pzd, telegram->pzd_count);

    bytes[0] = USS_STX;
    bytes[1] = (uint8_t)(size - 1);
    bytes[2] = (uint8_t)((telegram->node & ADR_NODE) | (telegram->broadcast ? ADR_BROADCAST : 0) |
                         (telegram->mirror ? ADR_MIRROR : 0));
    bytes[size] = checksum(bytes, size);
    return size + 1;
}

/* The number of PKW words in a telegram of `size` bytes, or -1 if the layout has no such size. */
static int pkw_count_for(UssLayout layout, size_t size)
{
    if (size < USS_OVERHEAD || size > USS_MAX_SIZE || size % 2 != 0) {
        return -1;
    }

    int count = (int)(size - USS_OVERHEAD) / 2 - layout.pzd_words;
    if (layout.pkw_words == USS_PKW_VARIABLE) {
        return count >= 2 ? count : -1;
    }
    return count == layout.pkw_words ? count : -1;
}

static bool is_sound(UssLayout layout, const uint8_t *bytes, size_t size)
{
    return pkw_count_for(layout, size) >= 0 && bytes[0] == USS_STX && bytes[1] == size - 2 &&
           (bytes[2] & ADR_SPECIAL) == 0 && checksum(bytes, size) == 0;
}

bool uss_decode(UssLayout layout, const uint8_t *bytes, size_t size, UssTelegram *telegram)
{
    if (!is_sound(layout, bytes, size)) {
        return false;
    }
    *telegram = (UssTelegram){
        .node = bytes[2] & ADR_NODE,
        .broadcast = (bytes[2] & ADR_BROADCAST) != 0,
        .mirror = (bytes[2] & ADR_MIRROR) != 0,
        .pkw_count = pkw_count_for(layout, size),
        .pzd_count = layout.pzd_words,
    };

    size_t at = get_words(bytes, HEADER_SIZE, telegram->pkw, telegram->pkw_count);
    get_words(bytes, at, telegram->pzd, telegram->pzd_count);
    return true;
}

size_t uss_find(UssLayout layout, const uint8_t *bytes, size_t size, size_t *start)
{
    /* A stray 02 may announce a length that never comes, so later starts are tried as well. */
    for (size_t at = 0; at + USS_OVERHEAD <= size; at++) {
        size_t claimed = (size_t)bytes[at + 1] + 2;

        if (at + claimed <= size && is_sound(layout, bytes + at, claimed)) {
            *start = at;
            return claimed;
        }
    }
    return 0;
}

size_t uss_usual_size(UssLayout layout)
{
    int pkw_words = layout.pkw_words == USS_PKW_VARIABLE ? 3 : layout.pkw_words;

    return USS_OVERHEAD + 2 * (size_t)(pkw_words + layout.pzd_words);
}
