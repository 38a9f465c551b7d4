// C source as a subject, and the scoring core, with a jury that runs nothing.
#include "engine/scoring/document.h"
#include "engine/scoring/mutants.h"
#include "engine/scoring/source/code.h"
#include "gp/faults.h"
#include "tests/support/scores.h"

SUITE(source);

static const Code *read_code(const char *text) {
    Arena *arena = scratch_arena();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Request request = {
        .sources = arena_list(arena), .cflags = arena_list(arena), .tests = arena_list(arena)};
    put("m.c", text);
    g_ptr_array_add(request.sources, "m.c");
    const Code *code = code_read(arena, &request, NULL, diagnostics);
    cr_assert(code, "%s", diagnostics_text(diagnostics));
    return code;
}

// Its one test kills whatever changes the first half of the sites.
static void *open_seat(const void *code) {
    return (void *)code;
}

static uint32_t hear(void *code, const Mutant *mutant, uint32_t *detecting) {
    *detecting = 0;
    return code_choices(code, mutant).items->site < code_sites(code) / 2;
}

static Fate survived(const void *seat G_GNUC_UNUSED) {
    return FATE_SURVIVED;
}

static bool close_seat(void *seat G_GNUC_UNUSED, Diagnostics *diagnostics G_GNUC_UNUSED) {
    return true;
}

static json_t *listing(const char *text) {
    const Subject *subject = code_subject(read_code(text));
    const Scoring scoring = {subject, &(Jury){0}, mutants_single(scratch_arena(), subject), 1, 0, AUDIT_NONE};
    return arena_json(
        scratch_arena(),
        scoring_document(&scoring, ARENA_ARRAY(scratch_arena(), Ruling, scoring.mutants->len + 1), false));
}

static const char FAMILIES[] = "enum Aspect { RED, YELLOW, GREEN };\n"
                               "int shown, lamps;\n"
                               "void show(int ahead, int clear, unsigned mask) {\n"
                               "    if (ahead < 2 && clear) {\n"
                               "        shown = YELLOW;\n"
                               "        lamps = shown + 1;\n"
                               "    }\n"
                               "    if (mask & 4)\n"
                               "        lamps = 0;\n"
                               "}\n";

Test(source, every_family_of_operators_is_made) {
    const json_t *document = listing(FAMILIES);
    const struct {
        unsigned line;
        const char *description;
        const char *family;
    } expected[] = {{4, "replaced < with <=", "relational"},
                    {4, "replaced && with ||", "logical"},
                    {6, "replaced + with -", "arithmetic"},
                    {8, "replaced & with |", "bitwise"},
                    {4, "replaced 2 with 3", "constant"},
                    {5, "replaced YELLOW with GREEN", "enumerator"},
                    {4, "replaced ahead with clear", "variable"},
                    {8, "negated mask & 4", "condition"},
                    {4, "forced clear to true", "condition"},
                    {9, "deleted lamps = 0;", "deletion"},
                    {5, "deleted a block of 2 statements", "block"},
                    {6, "added lamps = 0;", "addition"},
                    {5, "swapped shown = YELLOW; and lamps = shown + 1;", "swap"}};
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
        cr_assert_str_eq(
            field_text(find_mutant(document, expected[i].line, expected[i].description), "operator"),
            expected[i].family);
    assert_lacks(compact(document), "replaced ahead with mask");
}

Test(source, comments_and_strings_are_not_mutated) {
    const json_t *document = listing("const char *f(int a) {\n"
                                     "    // if (a < 1) a = a + 2;\n"
                                     "    /* a = a - 1;\n"
                                     "       return 3; */\n"
                                     "    if (a < 1) return 0;\n"
                                     "    return \"a < 1 + 2\";\n"
                                     "}\n");
    cr_assert_gt(mutants_on(document, 5), 0);
    cr_assert_eq(mutants_on(document, 5), field_size(document, "mutants"));
}

Test(source, a_break_that_is_unreachable_or_does_nothing_is_not_deleted) {
    const json_t *document = listing("int f(int a) {\n"
                                     "    switch (a) {\n"
                                     "    case 1: return 5;\n"
                                     "        break;\n"
                                     "    case 2: a++;\n"
                                     "        break;\n"
                                     "    default: a--;\n"
                                     "        break;\n"
                                     "    }\n"
                                     "    return a;\n"
                                     "}\n");
    cr_assert_str_eq(omission_on(document, 4), "unreachable");
    cr_assert_eq(mutants_on(document, 4) + mutants_on(document, 8), 0);
    find_mutant(document, 6, "deleted break;");
}

Test(source, the_ignore_comments_work_and_are_listed) {
    const json_t *document = listing("void f(int *a) {\n"
                                     "    a[0] += 1; // wheeltap: ignore\n"
                                     "    /* wheeltap: ignore */\n"
                                     "    a[1] +=\n"
                                     "        a[0] * 2;\n"
                                     "    // wheeltap: off\n"
                                     "    a[2] += 3;\n"
                                     "    // wheeltap: on\n"
                                     "    a[3] += 4;\n"
                                     "}\n");
    cr_assert_gt(mutants_on(document, 9), 0);
    cr_assert_eq(mutants_on(document, 9), field_size(document, "mutants"));
    cr_assert_str_eq(omission_on(document, 2), "ignored by a comment");
}

static const char MACROS[] = "#define SQUARE(x) ((x) * (x))\n"
                             "#define LIMIT 10\n"
                             "#define BARE 2 + 3\n"
                             "#define EACH(i, n) for (int i = 0; i < (n); i++)\n"
                             "#define LEAVE_IF(c) if (c) return -1\n"
                             "int f(int a, int b) {\n"
                             "    LEAVE_IF(a < 0);\n"
                             "    b = SQUARE(a + 1) - LIMIT;\n"
                             "    EACH(i, 3) b += i;\n"
                             "#ifdef NEVER\n"
                             "    b--;\n"
                             "#endif\n"
                             "    return b * BARE;\n"
                             "}\n";

Test(source, code_in_and_beside_macros_is_mutated_or_listed) {
    const json_t *document = listing(MACROS);
    find_mutant(document, 7, "replaced < with <=");
    find_mutant(document, 8, "replaced + with -");
    find_mutant(document, 8, "replaced - with +");
    find_mutant(document, 8, "replaced LIMIT with (LIMIT + 1)");
    find_mutant(document, 9, "replaced += with -=");
    find_mutant(document, 13, "replaced * with /");
    cr_assert_str_eq(omission_on(document, 1), "macro body");
    cr_assert_str_eq(omission_on(document, 10), "inactive #if branch");
    assert_has(omission_on(listing("#define TRACE(x)\nvoid f(int a) { TRACE(a + 1); }\n"), 2),
               "does not evaluate");
}

Test(source, the_switched_text_and_every_mutant_of_macros_compile) {
    Arena *arena = scratch_arena();
    const Code *code = read_code(MACROS);
    const GArray *mutants = mutants_single(arena, code_subject(code));
    g_autoptr(GString) all = g_string_new(code_switched(arena, code, 0, NULL));
    for (guint i = 0; i < mutants->len; i++) {
        const Choices choices = code_choices(code, &g_array_index(mutants, Mutant, i));
        cr_assert_str_neq(code_patched(arena, code, 0, &choices), MACROS);
        g_string_append_printf(all, "#undef f\n#define f f%u\n%s", i, code_patched(arena, code, 0, &choices));
    }
    put("all.c", all->str);
    const Result result = shell("gcc -fsyntax-only all.c && clang -fsyntax-only all.c");
    cr_assert_eq(result.status, 0, "%s", result.err);
}

Test(source, another_operator_keeps_its_operands) {
    const json_t *mutant =
        find_mutant(listing("int f(int a, int b) { return a - b + 1; }\n"), 1, "replaced + with *");
    cr_assert_str_eq(field_text(field_item(mutant, "splices", 0), "replacement"), "(a - b) * 1");
}

Test(source, the_compilation_database_gives_the_flags) {
    put("headers/limit.h", "#define LIMIT 3\n");
    put("build/compile_commands.json",
        TEXT("[{\"directory\": \"%s/build\", \"file\": \"../m.c\", \"command\": \"cc -I../headers -DON -c "
             "../m.c\"}]",
             (char *)arena_adopt(scratch_arena(), g_get_current_dir(), g_free)));
    find_mutant(listing("#include <limit.h>\n#ifdef ON\nint f(int a) { return a < LIMIT; }\n#endif\n"), 3,
                "replaced < with <=");
}

Test(source, columns_count_characters_after_a_byte_order_mark) {
    const json_t *mutant = find_mutant(listing("\xEF\xBB\xBF/* é */ int f(int a) { return a < 1; }\r\n"), 1,
                                       "replaced < with <=");
    assert_json(json_object_get(field_item(mutant, "splices", 0), "start"), "{'line':1,'column':33}");
}

static const GArray *bred(const Code *code, uint64_t seed, unsigned jobs, bool against) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Jury jury = {
        .panel = {.judge = code, .checks = 1, .open = open_seat, .hear = hear, .close = close_seat},
        .fate = survived};
    GArray *mutants = arena_vector(scratch_arena(), sizeof(Mutant));
    cr_assert(mutants_add_compound(scratch_arena(),
                                   &(Breeding){code_subject(code), 60, seed, jobs, against ? &jury : NULL},
                                   mutants, diagnostics));
    return mutants;
}

Test(source, compound_mutants_are_distinct_repeatable_and_can_evade_a_suite) {
    shell("cp " ROOT "/examples/speed/speed.h .");
    const Code *code = read_code(contents(ROOT "/examples/speed/speed.c"));
    unsigned killed[2] = {0};
    for (int against = 0; against < 2; against++) {
        const GArray *one = bred(code, 7, 1, against);
        const GArray *three = bred(code, 7, 3, against);
        g_autoptr(GHashTable) texts = g_hash_table_new(g_str_hash, g_str_equal);
        cr_assert(one->len == 60 && three->len == 60);
        for (guint i = 0; i < one->len; i++) {
            const Mutant *mutant = &g_array_index(one, Mutant, i);
            const Choices choices = code_choices(code, mutant);
            cr_assert(choices.count > 1 && !mutant_is_single_fault(mutant));
            cr_assert_eq(mutant_hash(mutant), mutant_hash(&g_array_index(three, Mutant, i)));
            cr_assert(g_hash_table_add(texts, (void *)code_patched(scratch_arena(), code, 0, &choices)));
            killed[against] += hear((void *)code, mutant, &(uint32_t){0});
        }
    }
    cr_assert_lt(killed[1], killed[0]);
}

static bool is_proved(const char *text, const char *sentence) {
    const Subject *subject = code_subject(read_code(text));
    const GArray *mutants = mutants_single(scratch_arena(), subject);
    for (guint i = 0; i < mutants->len; i++) {
        const Mutant *mutant = &g_array_index(mutants, Mutant, i);
        if (strcmp(subject->account(scratch_arena(), subject->own, mutant).sentence, sentence) != 0)
            continue;
        Inquest inquest;
        subject->prove(scratch_arena(), subject->own, mutant, 1, &inquest);
        cr_assert(inquest.proof || !strcmp(inquest.remark, "its object code differs"), "%s", inquest.remark);
        return inquest.proof;
    }
    cr_assert_fail("no '%s'", sentence);
    return false;
}

Test(source, a_proof_assumes_nothing_of_callers_or_of_undefined_behaviour) {
    cr_assert(is_proved("int f(int a) { return a & (2 | 4); }", "replaced | with ^"));
    cr_assert(!is_proved("static int f(int a) { return a > 0; } int g(void) { return f(5); }",
                         "replaced > with >="));
    cr_assert(!is_proved("int f(int a) { return a + 1 > a; }", "replaced > with !="));
    cr_assert(
        !is_proved("int f(int x) { int c[4]; for (int i = 0; i < 4; i++) c[i] = x + i; return c[x & 3]; }",
                   "replaced < with <="));
}
