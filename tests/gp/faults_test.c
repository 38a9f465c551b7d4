#include "base/hash.h"
#include "gp/families.h"
#include "gp/faults.h"
#include "tests/support/random_station.h"

SUITE(faults);

static bool collect(const Mutant *mutant, Damage damage G_GNUC_UNUSED, void *bag) {
    cr_assert_not(hash_bag_add(bag, mutant_hash(mutant)), "a fault comes twice");
    return true;
}

static int ascending(const void *a, const void *b) {
    return (int)*(const uint32_t *)a - (int)*(const uint32_t *)b;
}

// The design's table, read literally: make every candidate, tidy it, and count those that differ.
static void brute_force(const Column *column, uint32_t key, Damage damage, HashBag *bag) {
    const Cell before = column->cells[key];
    const bool ordered = shape_is_ordered(column->shape);
    for (uint32_t i = 0; i <= before.count; i++) {
        for (uint32_t x = 0; x < MAX(column->values.count, before.count); x++) {
            g_autoptr(GArray) cell =
                g_array_append_vals(g_array_new(false, false, sizeof(uint32_t)), before.items, before.count);
            const bool at_value = i < before.count;
            if (damage == DAMAGE_REPLACE && at_value && x < column->values.count)
                g_array_index(cell, uint32_t, i) = x;
            if (damage == (before.count ? DAMAGE_ADD : DAMAGE_INSERT) && x < column->values.count &&
                !cell_has(before, x))
                g_array_append_val(cell, x);
            if (damage == DAMAGE_REMOVE && at_value)
                g_array_remove_index(cell, i);
            if (damage == DAMAGE_SWAP && at_value && x < before.count) {
                g_array_index(cell, uint32_t, i) = before.items[x];
                g_array_index(cell, uint32_t, x) = before.items[i];
            }
            if (damage == DAMAGE_EXCLUDE)
                g_array_set_size(cell, 0);
            if (!ordered)
                g_array_sort(cell, ascending);
            for (guint n = cell->len; !ordered && n > 1; n--)
                if (g_array_index(cell, uint32_t, n - 1) == g_array_index(cell, uint32_t, n - 2))
                    g_array_remove_index(cell, n - 1);
            const Edit edit = {column, key, {(const uint32_t *)cell->data, cell->len}};
            const bool allowed = !((column->kind & KIND_FUNCTIONAL) && cell->len > 1) &&
                                 !((column->kind & KIND_TOTAL) && !cell->len);
            if (allowed && !cell_equal(edit.cell, before))
                hash_bag_add(bag, mutant_hash(&(Mutant){&edit, 1}));
        }
    }
}

Test(faults, are_those_that_brute_force_makes) {
    size_t totals[DAMAGE_COUNT] = {0};
    for (unsigned seed = 0; seed < 20; seed++) {
        Random random = random_stream(seed, 3);
        random_station(&random);
        const Dataset *dataset = ((Station *)open_workspace("", 0)->stations->pdata[0])->dataset;
        for (guint c = 0; c < dataset->columns->len * DAMAGE_MIXED; c++) {
            const Column *column = dataset_column(dataset, c / DAMAGE_MIXED);
            const Damage damage = c % DAMAGE_MIXED;
            HashBag made = {0};
            HashBag expected = {0};
            uint32_t room[100];
            uint64_t most = 0;
            for (uint32_t key = 0; key < column->keys.count; key++) {
                faults_each(column, key, damage, room, collect, &made);
                brute_force(column, key, damage, &expected);
                most += faults_at_most(column, key, damage);
            }
            cr_assert_eq(made.distinct, expected.distinct, "seed %u, %s, %s", seed, column->name,
                         damage_name(damage));
            for (size_t i = 0; i < made.capacity; i++)
                if (made.counts[i] && !hash_bag_count(&expected, made.hashes[i]))
                    cr_assert_fail("seed %u, %s, %s", seed, column->name, damage_name(damage));
            cr_assert_leq(made.distinct, most);
            totals[damage] += made.distinct;
            hash_bag_free(&made);
            hash_bag_free(&expected);
        }
    }
    for (Damage damage = 0; damage < DAMAGE_MIXED; damage++)
        cr_assert_gt(totals[damage], 20);
}

static uint64_t mutants(const char *properties, const char *kind) {
    put("m.mch", TEXT("MACHINE m\nSETS R = {a, b, c}; T = {x, y, z}\nCONSTANTS k\nPROPERTIES %s\nASSERTIONS "
                      "btrue\nEND\n",
                      properties));
    return field_count(
        find_row(json_object_get(wheeltap_json("rate --exact --subject m.mch", 0), "exact"), "k", kind),
        "mutants");
}

Test(faults, that_break_the_declared_kind_do_not_count) {
    cr_assert_eq(mutants("k : R >+> T & k = {a |-> x, b |-> y}", "replace"), 2);
    cr_assert_eq(mutants("k : R >+> T & k = {a |-> x, b |-> y}", "insert"), 1);
    cr_assert_eq(mutants("k : R >->> T & k = {a |-> x, b |-> y, c |-> z}", "replace"), 0);
    cr_assert_eq(mutants("k : R <->> T & k = {a |-> x, a |-> y, b |-> y, c |-> z}", "remove"), 2);
    cr_assert_eq(mutants("k : R +-> iseq(T) & k = {a |-> [x, y]}", "replace"), 2);
}

Test(faults, of_unbounded_integers_use_neighbours_and_zero) {
    cr_assert_eq(mutants("k : R +-> INTEGER & k = {a |-> 10, b |-> 20}", "insert"), 7);
    cr_assert_eq(mutants("k : R +-> 1..50 & k = {a |-> 10, b |-> 20}", "insert"), 50);
}

static bool append_hash(const Mutant *mutant, Damage damage G_GNUC_UNUSED, void *hash) {
    *(uint64_t *)hash = hash_mix(*(uint64_t *)hash, mutant_hash(mutant));
    return true;
}

static void assert_families(const Column *column, uint32_t key, Damage damage) {
    uint64_t expected = 0, found = 0;
    uint32_t room[100];
    faults_each(column, key, damage, room, append_hash, &expected);
    for (uint32_t i = 0; i < families_count(column, key, damage); i++) {
        const Pick pick = {column, key, damage, i};
        const Family family = family_of(scratch_arena(), pick);
        for (uint32_t value = 0; value < column->values.count; value++)
            if (family_pick(pick, value, room, &(Edit){0}) != bits_has(family.values, value))
                cr_assert_fail("%s, key %u, value %u", column->name, key, value);
        BITS_EACH(value, family.values, bits_words(column->values.count)) {
            const Edit edit = family_member(&family, value, room);
            append_hash(&(Mutant){&edit, 1}, damage, &found);
        }
    }
    if (found != expected)
        cr_assert_fail("%s, key %u, %s", column->name, key, damage_name(damage));
}

Test(faults, families_hold_the_same_faults_in_the_same_order) {
    put("k.mch",
        "MACHINE k SETS A = {a, b, c}; B = {w, x, y, z} CONSTANTS i, s, n, p, v, q PROPERTIES\n"
        "i : A >+> B & i = {a |-> x, b |-> y} & s : B -->> A & s = {w |-> a, x |-> a, y |-> b, z |-> c} &\n"
        "n : A +-> iseq(B) & n = {a |-> [y, x], b |-> []} & p : perm(A) & p = [b, a, c] &\n"
        "v : {a, b} <-> {x, y, z} & v = {a |-> x, a |-> y} & q : A >+> POW(B) & q = {a |-> {x}, b |-> {x, "
        "y}} END");
    for (unsigned seed = 0; seed < 10; seed++) {
        Random random = random_stream(seed, 4);
        if (seed)
            random_station(&random);
        const Dataset *dataset =
            ((Station *)open_workspace(seed ? "" : "--subject k.mch", 0)->stations->pdata[0])->dataset;
        for (guint c = 0; c < dataset->columns->len; c++)
            for (uint32_t key = 0; key < dataset_column(dataset, c)->keys.count; key++)
                for (Damage damage = 0; damage < DAMAGE_MIXED; damage++)
                    if (damage_has_families(damage))
                        assert_families(dataset_column(dataset, c), key, damage);
    }
}
