#include "engine/describe.h"
#include "engine/rating/mutators.h"
#include "gp/compiler.h"
#include "gp/interpreter.h"
#include "gp/notation.h"
#include "gp/prototype.h"
#include "tests/support/random_station.h"

SUITE(mutator);

static const Ground *ground_of(const char *arguments) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Workspace *workspace = open_workspace(arguments, 0);
    cr_assert(workspace_survey(workspace, diagnostics));
    return ((Station *)workspace->stations->pdata[0])->ground;
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

// Every mutant that a thousand runs make, sorted, each with its kind.
static const char *everything(const Ground *ground, const char *column, const char *text) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Site *site =
        ground_site(ground, dataset_find_column(ground->dataset, column, NOWHERE, diagnostics));
    const Program program = program_of(text);
    Mutation *mutation = mutation_new(scratch_arena(), ground);
    Random random = random_stream(0, 0);
    GPtrArray *found = arena_list(scratch_arena());
    for (int run = 0; run < 1000; run++) {
        Mutant mutant;
        if (program_run(&program, NULL, mutation, site, &random, &mutant) != YIELD_MUTANT)
            continue;
        char *line =
            TEXT("%s %s", damage_name(mutation_damage(mutation)), mutant_text(scratch_arena(), &mutant));
        if (!g_ptr_array_find_with_equal_func(found, line, g_str_equal, NULL))
            g_ptr_array_add(found, line);
    }
    g_ptr_array_sort(found, compare_texts);
    g_ptr_array_add(found, NULL);
    return arena_adopt(scratch_arena(), g_strjoinv("; ", (char **)found->pdata), g_free);
}

#define assert_makes(column, text, expected)                                                                 \
    cr_expect_str_eq(everything(ground, (column), (text)), (expected), "%s makes %s", (text),                \
                     everything(ground, (column), (text)))

Test(mutator, each_step_does_what_the_manual_says) {
    put("m.mch", "MACHINE m\nSETS R = {a, b}; P = {x, y, z}\nCONSTANTS n, v, q, h\nPROPERTIES n = {a |-> x} "
                 "& v = {a |-> y} &\n"
                 "h = {a |-> b, b |-> a} & q : R +-> seq(R) & q = {a |-> [a, a, b]}\nEND\n");
    const Ground *ground = ground_of("--subject m.mch");
    assert_makes("n", "pick dom mutate img all", "replace n(a) = [y]; replace n(a) = [z]");
    assert_makes("n", "pick some dom add some unused", "add n(a) = [x, y]; add n(a) = [x, z]");
    assert_makes("n", "pick empty add ran", "insert n(b) = [x]");
    assert_makes("n", "pick dom insert unused", "");
    assert_makes("n", "pick dom remove img", "remove n(a) = []");
    assert_makes("n", "pick dom remove img add it", "");
    assert_makes("n", "pick dom exclude add unused", "mixed n(a) = [y]; mixed n(a) = [z]");
    assert_makes("n", "pick dom if (total or card img > 1) exclude else add unused",
                 "add n(a) = [x, y]; add n(a) = [x, z]");
    assert_makes("n", "pick dom if (img in ran and 0 = 0) exclude", "exclude n(a) = []");
    assert_makes("q", "pick img swap 0 2", "swap q(a) = [b, a, a]");
    assert_makes("q", "pick img swap 0 1", "");
    assert_makes("q", "pick dom if (card img > 2) remove 1 remove 0 else skip", "remove q(a) = [b]");
    assert_makes("n", "pick dom move img", "mixed n(a) = [], v(a) = [x, y]");
    assert_makes("n", "pick dom flip", "mixed n(a) = [y], v(a) = [x]");
    assert_makes("n", "pick dom exchange r-hop key", "mixed n(a) = [], n(b) = [x]");
    assert_makes("n", "pick empty copy dom", "mixed n(b) = [x]");
    assert_makes("n", "pick empty copy-row dom",
                 "mixed n(b) = [x], v(b) = [y], q(b) = [a, a, b], h(b) = [b]");
    assert_makes("h", "pick dom remove img mirror", "mixed h(a) = [], h(b) = []");
    assert_makes("n", "pick dom remove img at empty add it", "mixed n(a) = [], n(b) = [x]");
}

Test(mutator, hops_go_to_near_elements_and_not_through_hubs) {
    g_autoptr(GString) layout = g_string_new("Track,Next,Side\n");
    for (int i = 0; i < 30; i++)
        g_string_append_printf(layout, "T%d,%s,UP\n", i, i < 29 ? TEXT("T%d", i + 1) : "-");
    put("layout.csv", layout->str);
    put("routes.csv", "Route,Clear\nR1,T15\nR2,-\n");
    const Ground *ground = ground_of("--reference layout.csv --subject routes.csv");
    assert_makes("Clear", "pick dom mutate img l-hop img",
                 "replace Clear(R1) = [T13]; replace Clear(R1) = [T14]; replace Clear(R1) = [T16]; replace "
                 "Clear(R1) = [T17]");
    assert_makes("Clear", "pick dom mutate img c-hop img", "");
}

// Figure 4 of the paper.
Test(mutator, routes_that_share_entries_are_near_on_the_control_graph) {
    const Ground *ground = ground_of(JUNCTION);
    const Site *site = ground->sites->pdata[0];
    const uint32_t from =
        ((const Element *)g_hash_table_lookup(ground->dataset->element_names, "R12A(M)"))->index;
    const Cell near = hops_from(site->hops[HOP_KEYS_CONTROL], from);
    g_autoptr(GString) names = g_string_new(NULL);
    for (uint32_t i = 0; i < near.count; i++)
        g_string_append(names, column_key_text(scratch_arena(), site->column, near.items[i]));
    assert_has(names->str, "R12B(M)");
    assert_has(names->str, "R31A(M)");
    assert_lacks(names->str, "R23A(M)");
}

Test(mutator, too_many_steps_make_no_mutant) {
    g_autoptr(GString) table = g_string_new("Track,Next\n");
    for (int i = 0; i < STEP_LIMIT; i++)
        g_string_append_printf(table, "T%d,T%d\n", i, (i + 1) % STEP_LIMIT);
    put("t.csv", table->str);
    const Ground *ground = ground_of("--subject t.csv");
    const Program program = program_of("pick dom exclude add c-hop all");
    const Program *programs[] = {&program};
    MutatorFunction *functions[] = {NULL, NULL};
    cr_assert_null(programs_compile(scratch_arena(), programs, 1, functions).failure);
    for (int i = 0; i < 2; i++) {
        Random random = random_stream(0, 0);
        Mutant mutant;
        cr_assert_eq(program_run(&program, functions[i], mutation_new(scratch_arena(), ground),
                                 ground->sites->pdata[0], &random, &mutant),
                     YIELD_OVERRUN);
    }
}

enum { PROGRAMS = 250 };

// Some runs of two programs from one stream must yield the same, and leave the stream in the same place.
static unsigned compare_runs(const Ground *ground, const Program *programs[2], MutatorFunction *second,
                             uint64_t seed) {
    g_autoptr(Arena) arena = arena_new();
    Mutation *mutations[] = {mutation_new(arena, ground), mutation_new(arena, ground)};
    Random streams[] = {random_stream(seed, 0), random_stream(seed, 0)};
    unsigned made = 0;
    for (guint run = 0; run < 4 * ground->sites->len; run++) {
        const Site *site = ground->sites->pdata[run % ground->sites->len];
        Mutant mutants[2];
        const Yield yield = program_run(programs[0], NULL, mutations[0], site, &streams[0], &mutants[0]);
        if (yield != program_run(programs[1], second, mutations[1], site, &streams[1], &mutants[1]) ||
            mutant_hash(&mutants[0]) != mutant_hash(&mutants[1]) ||
            mutations[0]->kinds != mutations[1]->kinds || mutations[0]->changes != mutations[1]->changes ||
            mutations[0]->steps != mutations[1]->steps ||
            random_next(&streams[0]) != random_next(&streams[1]))
            cr_assert_fail("%s differs on %s", program_text(arena, programs[0]), site->column->name);
        made += yield == YIELD_MUTANT;
    }
    return made;
}

Test(mutator, compiled_and_interpreted_give_the_same_mutants) {
    Random random = random_stream(7, 4);
    Prototype *prototype = prototype_new(scratch_arena(), true);
    const Program *programs[PROGRAMS];
    MutatorFunction *functions[PROGRAMS];
    bool used[SYMBOL_COUNT] = {0};
    for (size_t i = 0; i < PROGRAMS; i++) {
        Program program = prototype_draw(prototype, &random);
        while (i % 2 && program.length < 10)
            program = prototype_draw(prototype, &random);
        programs[i] = arena_copy(scratch_arena(), &program, sizeof program);
        for (size_t g = 0; g < program.length; g++)
            used[program.genes[g]] = true;
    }
    cr_assert_null(memchr(used, false, sizeof used), "some symbol is not tried");
    const char *failure = programs_compile(scratch_arena(), programs, PROGRAMS, functions).failure;
    cr_assert_null(failure, "%s", failure);
    unsigned made = 0;
    for (unsigned seed = 0; seed < 10; seed++) {
        random_station(&random);
        const Ground *ground = ground_of("");
        for (size_t i = 0; i < PROGRAMS; i++) {
            cr_assert_not_null(functions[i]);
            made += compare_runs(ground, (const Program *[]){programs[i], programs[i]}, functions[i], seed);
        }
    }
    cr_assert_gt(made, 5000);
}

Test(mutator, what_is_printed_parses_to_the_same_behaviour) {
    Random random = random_stream(8, 4);
    Prototype *prototype = prototype_new(scratch_arena(), true);
    random_station(&random);
    const Ground *ground = ground_of("");
    for (unsigned i = 0; i < 3000; i++) {
        const Program program = prototype_draw(prototype, &random);
        const char *text = program_text(scratch_arena(), &program);
        const Program parsed = program_of(text);
        cr_assert_str_eq(program_text(scratch_arena(), &parsed), text);
        compare_runs(ground, (const Program *[]){&program, &parsed}, NULL, i);
    }
}

Test(mutator, a_written_one_is_used_and_a_bad_one_is_refused) {
    put("own.txt",
        "// mine\nct_clear: pick dom if (total) add l-hop l-hop img else exclude // as in the paper\n");
    const json_t *rows = json_object_get(wheeltap_json("rate " JUNCTION " --mutators own.txt", 0), "sampled");
    cr_assert_eq(field_count(find_row(rows, "ct_clear", "exclude"), "mutants"), 6);
    cr_assert_null(find_row(rows, "ct_clear", "add"));
    cr_assert_not_null(find_row(rows, "ct_normal", "add"));
    put("own.txt", "ct_clear: pick dom add l-hop\n");
    assert_refused("rate " JUNCTION " --mutators own.txt", "own.txt:1:29: error: expected a set of values");
    put("own.txt", "\nct_claer: pick dom exclude\n");
    assert_refused("rate " JUNCTION " --mutators own.txt",
                   "own.txt:2:1: error: no subject column is named 'ct_claer'; did you mean");
    g_autofree char *deep = g_strnfill(5000, '(');
    put("own.txt", TEXT("pick dom if %s\n", deep));
    assert_refused("rate " JUNCTION " --mutators own.txt", "at most 63 symbols");
}
