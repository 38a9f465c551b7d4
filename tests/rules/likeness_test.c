// Likeness against its definition: a value may stay alike only if exchanging it with the probe leaves what
// was read as it was. The exchange is carried out, for every probe and value.
#include "rules/fast/likeness.h"
#include "tests/support/verdicts.h"

SUITE(likeness);

enum { WORDS = 2 };

typedef struct Trial {
    Likeness like;
    Word alike[WORDS];
    Word spare[WORDS];
} Trial;

static void begin(Trial *trial, const Domain *domain, uint32_t probe) {
    *trial = (Trial){{domain, probe, bits_words(domain->elements->len), trial->alike, trial->spare}};
    bits_fill(trial->alike, domain->elements->len);
}

static bool stays(const Trial *trial, uint32_t value) {
    return trial->like.domain && bits_has(trial->alike, value);
}

static uint32_t exchanged(uint32_t element, uint32_t probe, uint32_t value) {
    return element == probe ? value : element == value ? probe : element;
}

static Value exchanged_in(Arena *arena, const Type *type, Value whole, const Domain *domain, uint32_t probe,
                          uint32_t value) {
    if (type->tag != TYPE_PAIR && type->tag != TYPE_SET)
        return domain_of(type) == domain ? value_number(exchanged((uint32_t)whole.number, probe, value))
                                         : whole;
    Value *items = value_array(arena, whole.count);
    for (uint32_t i = 0; i < whole.count; i++)
        items[i] = exchanged_in(arena, type->tag == TYPE_PAIR && i ? type->second : type->first,
                                whole.items[i], domain, probe, value);
    return type->tag == TYPE_PAIR ? value_pair(arena, items[0], items[1]) : value_set(items, whole.count);
}

static const Dataset *dataset_of_size(unsigned as, unsigned bs) {
    Random random = random_stream(as, bs);
    sized_station(&random, as, bs);
    g_autoptr(GPtrArray) predicates = g_ptr_array_new();
    g_ptr_array_add(predicates, "c : u");
    return station_with(predicates)->dataset;
}

static const Column *named(const Dataset *dataset, const char *name) {
    return g_hash_table_lookup(dataset->column_names, name);
}

// Of the value and of all its parts. Returns how many values stayed.
static unsigned try_value(const Type *type, Value whole, const Domain *domain) {
    g_autoptr(Arena) arena = arena_new();
    unsigned stayed = 0;
    for (uint32_t probe = 0; probe < domain->elements->len; probe++) {
        Trial trial;
        begin(&trial, domain, probe);
        like_value(&trial.like, type, whole);
        for (uint32_t value = 0; value < domain->elements->len; value++) {
            const bool same = value_equal(whole, exchanged_in(arena, type, whole, domain, probe, value));
            const bool flat = type->tag == TYPE_NAMED || (type->tag == TYPE_SET && domain_of(type->first));
            if (value != probe && (stays(&trial, value) ? !same : same && flat))
                cr_assert_fail("%u and %u in %s", probe, value, value_literal(arena, type, whole));
            stayed += value != probe && stays(&trial, value);
        }
    }
    for (uint32_t i = 0; (type->tag == TYPE_PAIR || type->tag == TYPE_SET) && i < whole.count; i++)
        stayed += try_value(type->tag == TYPE_PAIR && i ? type->second : type->first, whole.items[i], domain);
    return stayed;
}

Test(likeness, a_value_of_any_shape_keeps_those_that_it_cannot_tell_apart) {
    const Dataset *dataset = dataset_of_size(7, 6);
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        cr_assert(try_value(column->type, column->whole, named(dataset, "r")->key_type->domain));
        cr_assert(try_value(column->type, column->whole, named(dataset, "r")->value_type->domain));
    }
}

static void try_rows(const Matrix *matrix, uint32_t probe, uint32_t key) {
    Trial one;
    Trial several;
    Trial other;
    Word keys[WORDS] = {0};
    bits_add(keys, key);
    bits_add(keys, matrix->keys - 1);
    begin(&one, matrix->key_domain, probe);
    begin(&several, matrix->key_domain, probe);
    begin(&other, matrix->value_domain, probe % matrix->values);
    like_key(&one.like, matrix, key);
    like_keys(&several.like, matrix, keys);
    like_key(&other.like, matrix, key);
    like_keys(&other.like, matrix, keys);
    if (bits_count(other.alike, WORDS) != matrix->values)
        cr_assert_fail("a key of another type tells nothing");
    for (uint32_t value = 0; value < matrix->keys; value++) {
        const bool twin = cell_equal(matrix->cells[probe], matrix->cells[value]);
        const bool same_image =
            bits_has(keys, probe) ? twin || bits_has(keys, value) : !bits_has(keys, value);
        if (value != probe && (stays(&one, value) != (key == probe ? twin : value != key) ||
                               stays(&several, value) != same_image))
            cr_assert_fail("%u and %u, at the key %u", probe, value, key);
    }
}

Test(likeness, looking_up_the_probe_keeps_the_keys_with_its_row) {
    const Dataset *dataset = dataset_of_size(70, 3);
    const Matrix *matrix = matrix_of_column(scratch_arena(), named(dataset, "r"));
    for (uint32_t probe = 0; probe < matrix->keys; probe++)
        for (uint32_t key = 0; key < matrix->keys; key++)
            try_rows(matrix, probe, key);
}

Test(likeness, asking_a_cell_for_the_probe_keeps_the_values_with_that_answer) {
    const Dataset *dataset = dataset_of_size(3, 70);
    const Matrix *matrix = matrix_of_column(scratch_arena(), named(dataset, "r2"));
    for (uint32_t i = 0; i < matrix->keys * matrix->values * matrix->values; i++) {
        const uint32_t key = i % matrix->keys;
        const uint32_t probe = i / matrix->keys % matrix->values;
        const uint32_t asked = i / matrix->keys / matrix->values;
        Trial trial;
        begin(&trial, matrix->value_domain, probe);
        like_in_cell(&trial.like, matrix, key, asked);
        for (uint32_t value = 0; value < matrix->values; value++) {
            const bool same = cell_has(matrix->cells[key], probe) == cell_has(matrix->cells[key], value);
            if (value != probe && stays(&trial, value) != (asked == probe ? same : value != asked))
                cr_assert_fail("%u and %u, asking the key %u for %u", probe, value, key, asked);
        }
    }
}
