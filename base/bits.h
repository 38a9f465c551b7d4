// Sets of small integers as arrays of words. The caller owns the words and keeps the unused high bits zero.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t Word;
enum { WORD_BITS = 64 };
#define BITS_END UINT32_MAX

// At least one word, so that an empty type needs no special case.
static inline uint32_t bits_words(uint32_t size) {
    return size ? (size + WORD_BITS - 1) / WORD_BITS : 1;
}

static inline bool bits_has(const Word *bits, uint32_t index) {
    return (bits[index / WORD_BITS] >> (index % WORD_BITS)) & 1U;
}

static inline void bits_add(Word *bits, uint32_t index) {
    bits[index / WORD_BITS] |= (Word)1 << (index % WORD_BITS);
}

static inline void bits_drop(Word *bits, uint32_t index) {
    bits[index / WORD_BITS] &= ~((Word)1 << (index % WORD_BITS));
}

static inline void bits_clear(Word *bits, uint32_t words) {
    for (uint32_t w = 0; w < words; w++)
        bits[w] = 0;
}

static inline void bits_copy(Word *to, const Word *from, uint32_t words) {
    for (uint32_t w = 0; w < words; w++)
        to[w] = from[w];
}

static inline void bits_unite(Word *to, const Word *from, uint32_t words) {
    for (uint32_t w = 0; w < words; w++)
        to[w] |= from[w];
}

static inline void bits_subtract(Word *from, const Word *bits, uint32_t words) {
    for (uint32_t w = 0; w < words; w++)
        from[w] &= ~bits[w];
}

static inline void bits_add_all(Word *bits, const uint32_t *indexes, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        bits_add(bits, indexes[i]);
}

// Adds 0 … size-1.
static inline void bits_fill(Word *bits, uint32_t size) {
    for (uint32_t w = 0; w < size / WORD_BITS; w++)
        bits[w] = ~(Word)0;
    if (size % WORD_BITS)
        bits[size / WORD_BITS] |= ((Word)1 << (size % WORD_BITS)) - 1;
}

static inline bool bits_any(const Word *bits, uint32_t words) {
    for (uint32_t w = 0; w < words; w++)
        if (bits[w])
            return true;
    return false;
}

static inline uint32_t bits_count(const Word *bits, uint32_t words) {
    uint32_t count = 0;
    for (uint32_t w = 0; w < words; w++)
        count += (uint32_t)__builtin_popcountll(bits[w]);
    return count;
}

// The least member that is at least `from`, or BITS_END.
static inline uint32_t bits_next(const Word *bits, uint32_t words, uint32_t from) {
    uint32_t w = from / WORD_BITS;
    if (w >= words)
        return BITS_END;
    Word word = bits[w] & (~(Word)0 << (from % WORD_BITS));
    while (!word) {
        if (++w == words)
            return BITS_END;
        word = bits[w];
    }
    return w * WORD_BITS + (uint32_t)__builtin_ctzll(word);
}

#define BITS_EACH(member, bits, words)                                                                       \
    for (uint32_t member = bits_next((bits), (words), 0); (member) != BITS_END;                              \
         (member) = bits_next((bits), (words), (member) + 1))
