#include "rules/fast/likeness.h"

// Those that stay are in `also`, which may be NULL, or have the same row as the probe.
static void keep_twins(Likeness *like, const Matrix *matrix, const Word *also) {
    const Word *twins = matrix->empty;
    if (!bits_has(twins, like->probe)) {
        bits_clear(like->spare, like->words);
        for (uint32_t key = like->probe; !bits_has(like->spare, key); key = matrix->twins[key])
            bits_add(like->spare, key);
        twins = like->spare;
    }
    for (uint32_t w = 0; w < like->words; w++)
        like->alike[w] &= twins[w] | (also ? also[w] : 0);
}

void like_key(Likeness *like, const Matrix *matrix, uint32_t key) {
    if (!like_follows(like, matrix->key_domain))
        return;
    if (key == like->probe)
        keep_twins(like, matrix, NULL);
    else
        bits_drop(like->alike, key);
}

void like_keys(Likeness *like, const Matrix *matrix, const Word *keys) {
    if (!like_follows(like, matrix->key_domain))
        return;
    if (bits_has(keys, like->probe))
        keep_twins(like, matrix, keys);
    else
        like_set(like, matrix->key_domain, keys);
}

void like_in_cell(Likeness *like, const Matrix *matrix, uint32_t key, uint32_t value) {
    if (!like_follows(like, matrix->value_domain))
        return;
    if (value == like->probe)
        like_set(like, like->domain, matrix_row(matrix, key, like->spare));
    else
        bits_drop(like->alike, value);
}

static bool type_mentions(const Type *type, const Domain *domain) {
    if (type->tag == TYPE_PAIR)
        return type_mentions(type->first, domain) || type_mentions(type->second, domain);
    return type->tag == TYPE_SET ? type_mentions(type->first, domain) : domain_of(type) == domain;
}

void value_mentions(const Type *type, Value value, const Domain *domain, Word *mentions) {
    if (value.tag == VALUE_ANY || !type_mentions(type, domain))
        return;
    if (type->tag == TYPE_NAMED)
        bits_add(mentions, (uint32_t)value.number);
    for (uint32_t i = 0; type->tag != TYPE_NAMED && i < value.count; i++)
        value_mentions(type->tag == TYPE_PAIR && i ? type->second : type->first, value.items[i], domain,
                       mentions);
}

void like_mentions(Likeness *like, const Word *mentions) {
    if (bits_has(mentions, like->probe))
        like->domain = NULL;
    like_set(like, like->domain, mentions);
}

void like_value(Likeness *like, const Type *type, Value value) {
    if (type->tag == TYPE_NAMED)
        like_element(like, type->domain, (uint32_t)value.number);
    if (type->tag == TYPE_NAMED || !like->domain || !type_mentions(type, like->domain))
        return;
    bits_clear(like->spare, like->words);
    value_mentions(type, value, like->domain, like->spare);
    if (type->tag == TYPE_SET && type->first->tag == TYPE_NAMED)
        like_set(like, like->domain, like->spare);
    else
        like_mentions(like, like->spare);
}
