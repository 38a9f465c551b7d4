// The command jury: real builds, and tests that misbehave.
#include "tests/support/scores.h"

SUITE(score);

// `<=` and 4 survive these tests; `>=`, `!=`, 2 and 0 do not.
static const char SMALL[] = "int below(int a);\nint below(int a) { return a < 3; }\n";
static const char SMALL_TESTS[] = "int below(int a);\nint main(void) { return !below(2) || below(4); }\n";

static void put_small(void) {
    put("m.c", SMALL);
    put("t.c", SMALL_TESTS);
}

// Returns how many mutants had builds of their own.
static uint64_t assert_small_score(const char *arguments) {
    const Result result = wheeltap(TEXT("score --format json --jobs 1 --source m.c %s", arguments));
    cr_assert_eq(result.status, 0, "%s", result.err);
    const json_t *document = arena_json(scratch_arena(), json_loads(result.out, 0, NULL));
    assert_fate(document, 2, "replaced < with <=", "survived");
    assert_fate(document, 2, "replaced < with !=", "killed");
    cr_assert_eq(field_count(json_object_get(document, "total"), "detected"), 4);
    cr_assert_eq(field_count(json_object_get(document, "total"), "counted"), 6);
    return field_count(json_object_get(document, "environment"), "own_builds");
}

Test(score, a_suite_that_fails_unmutated_scores_nothing) {
    put_small();
    assert_refused(SCORE_M " --test 'echo it broke; exit 3'", "the test fails on the unmutated source");
    assert_refused("score --source m.c --test 'echo it broke; exit 3'", "note: it broke");
    assert_refused("score --source m.c --build 'cc gone.c' --test true", "the build fails");
}

Test(score, a_suite_that_begins_to_fail_scores_nothing) {
    put_small();
    const char *count = TEXT("%s/count", g_getenv("XDG_CACHE_HOME"));
    put(count, "");
    assert_refused("score --source m.c --jobs 1 --build 'cc -o t t.c m.c' --test "
                   "'./t && echo >>$XDG_CACHE_HOME/count && test $(wc -l <$XDG_CACHE_HOME/count) -lt 3'",
                   "later failed");
}

Test(score, bad_input_says_what_to_do) {
    put_small();
    put("broken.c", "int f(void) {\n  return gone;\n}\n");
    assert_refused("score --test true", "--source FILE.c");
    assert_refused("score --source m.c", "--test");
    assert_refused("score --source gone.c --test true", "gone.c");
    assert_refused("score --source broken.c --test true",
                   "broken.c:2:10: error: use of undeclared identifier");
    assert_refused("score --source " ROOT "/examples/speed/speed.c --test true",
                   "outside the current folder");
    assert_refused("score --source m.c --test true", "they do not use it");
    assert_refused(SCORE_M " --min-score high", "percentage");
    assert_refused(SCORE_M " --against", "--budget");
}

Test(score, strict_builds_of_each_dialect_are_switched) {
    put_small();
    const char *const compilers[] = {"gcc -std=c89", "clang -std=c99", "gcc -std=c11 -O2"};
    for (size_t i = 0; i < G_N_ELEMENTS(compilers); i++)
        cr_assert_eq(assert_small_score(TEXT("--build '%s -Wall -Wextra -Wconversion -Wmissing-prototypes "
                                             "-pedantic -Werror -o t t.c m.c' --test ./t",
                                             compilers[i])),
                     0);
}

Test(score, a_mutant_that_a_strict_build_refuses_counts_nowhere) {
    put("m.c", "static int one(void) { return 1; }\n"
               "int pick(int a, int b) { return a ? b : -b; }\n"
               "int seen; void note(void) { seen = one(); }\n");
    put("t.c", "int pick(int, int), one(void); extern int seen; void note(void);\n"
               "int main(void) { note(); return pick(1, 5) != 5 || pick(0, 5) != -5 || seen != 1; }\n");
    const json_t *document =
        wheeltap_json("score --source m.c --build 'cc -Wall -Wextra -Werror -o t t.c m.c' --test ./t", 0);
    assert_fate(document, 2, "forced a to true", "unbuilt");
    assert_fate(document, 3, "deleted seen = one();", "unbuilt");
    assert_fate(document, 2, "negated a", "killed");
    const json_t *total = json_object_get(document, "total");
    cr_assert_eq(field_count(total, "counted") + field_count(total, "unbuilt"),
                 field_count(total, "mutants"));
}

Test(score, a_warning_of_indentation_counts_as_it_would_by_hand) {
    put("m.c", "int on, seen;\n"
               "void note(void) {\n"
               "    seen = on;\n"
               "    {\n"
               "        if (on)\n"
               "            on--;\n"
               "    }\n"
               "}\n");
    put("t.c", "extern int on; void note(void);\nint main(void) { on = 1; note(); return on; }\n");
    assert_fate(wheeltap_json("score --source m.c --build 'gcc -Wall -Werror -o t t.c m.c' --test ./t", 0), 6,
                "added seen = on;", "unbuilt");
}

Test(score, make_gives_the_flags_and_stale_programs_are_not_trusted) {
    put("m.c", "#include <needed.h>\nint below(int a) { return a < 3; }\n");
    put("t.c", "#include \"m.c\"\nint main(void) { return !below(2) || below(4); }\n");
    put("Makefile", "t: t.c\n\t@mkdir -p made && touch made/needed.h && $(CC) -Imade -o t t.c\n");
    cr_assert_eq(shell("make && rm -r made").status, 0);
    cr_assert_eq(assert_small_score("--build make --test ./t"), 0);
    cr_assert_geq(assert_small_score("--build make --test ./t --rebuild"), 6);
}

Test(score, a_configured_cmake_folder_is_used_and_not_written) {
    put_small();
    put("CMakeLists.txt", "cmake_minimum_required(VERSION 3.10)\nproject(m C)\nadd_library(m SHARED m.c)\n"
                          "add_executable(t t.c)\ntarget_link_libraries(t m)\n");
    cr_assert_eq(shell("cmake -S . -B build -G Ninja && cmake --build build").status, 0);
    const char *before = shell("find . -type f -printf '%p %T@\\n' | sort").out;
    cr_assert_eq(assert_small_score("--build \"cmake --build $PWD/build\" --test build/t"), 0);
    cr_assert_str_eq(shell("find . -type f -printf '%p %T@\\n' | sort").out, before);
}

Test(score, a_test_command_may_do_the_building) {
    put_small();
    put("run tests.sh", "cc -o t t.c m.c && ./t\n");
    assert_small_score("--test 'sh \"run tests.sh\"'");
}

Test(score, a_test_finds_nothing_that_an_earlier_one_left) {
    put_small();
    cr_assert_eq(
        assert_small_score("--build 'cc -o t t.c m.c' --test 'mkdir out $TMPDIR/out && ./t && rm t'"), 0);
}

Test(score, the_sanitisers_run_within_the_memory_limit) {
    put_small();
    cr_assert_eq(assert_small_score("--build 'cc -fsanitize=address -o t t.c m.c' --test ./t --memory 512"),
                 0);
}

Test(score, a_site_that_cannot_be_switched_gets_builds_of_its_own) {
    put("m.c", "#define IS(a, n) switch (a) { case n: return n; }\n"
               "int f(int a) { IS(a, 1) return -1; }\n"
               "int table[] = {7};\n");
    put("t.c", "int f(int); extern int table[];\nint main(void) { return f(1) != 1 || f(0) != -1 || *table "
               "!= 7; }\n");
    const json_t *document = wheeltap_json(SCORE_M, 0);
    assert_fate(document, 2, "replaced 1 with 2", "killed");
    assert_fate(document, 3, "replaced 7 with 8", "killed");
}

Test(score, a_generator_that_the_build_runs_is_mutated_too) {
    put_small();
    put("t.c", "int below(int);\nint main(void) { return !below(2) || below(4); }\n");
    cr_assert_geq(
        assert_small_score("--build 'cc -o t t.c m.c; ./t; echo $? >status' --test 'grep -q 0 status'"), 6);
}

Test(score, commands_may_look_for_the_compilers_files_beside_it) {
    put_small();
    put("beside", "test -x \"$(dirname \"$(command -v cc)\")/as\"\n");
    const json_t *plain = wheeltap_json(SCORE_M, 0);
    const char *const ways[] = {"--build 'cc -o t t.c m.c && sh beside' --test ./t",
                                "--build 'cc -o t t.c m.c' --test 'sh beside && ./t'"};
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++)
        cr_assert(
            json_equal(json_object_get(wheeltap_json(TEXT("score --source m.c %s", ways[i]), 0), "mutants"),
                       json_object_get(plain, "mutants")));
}

Test(score, a_test_that_fails_only_its_first_run_scores_nothing) {
    put_small();
    put(".cache/there", "");
    assert_refused("score --source m.c --build 'cc -o t t.c m.c' --test '! mkdir $XDG_CACHE_HOME/ran && ./t'",
                   "the test fails on the unmutated source");
}

Test(score, several_files_in_several_programs_run_only_the_tests_that_reach_them) {
    put("a.c", "int up(int x) { return ++x; }\nint idle(int x) { return -x; }\n");
    put("b.c", "int down(int x) { return --x; }\n");
    put("t.c", "int up(int), down(int);\nint main(void) { return CHECK; }\n");
    put("build.sh",
        "cc -o up '-DCHECK=up(1)!=2' t.c a.c && cc -o both '-DCHECK=up(1)!=2||down(1)' t.c a.c b.c\n");
    const char *command = "score --source a.c --source b.c --build 'sh build.sh' --test 'echo "
                          ">>$XDG_CACHE_HOME/runs; ./up' --test ./both --jobs 1";
    put(".cache/runs", "");
    const json_t *first = wheeltap_json(command, 0);
    assert_json(json_object_get(find_mutant(first, 1, "replaced ++ with --"), "killed_by"), "[0]");
    assert_json(json_object_get(find_mutant(first, 1, "replaced -- with ++"), "killed_by"), "[1]");
    assert_fate(first, 2, "replaced - with +", "unreached");
    cr_assert_eq(strlen(contents(".cache/runs")), 4, "as it is, switched, one mutant, and one control");
    cr_assert_eq(field_size(first, "by_file"), 2);
    const Result matrix = wheeltap(TEXT("%s --format csv", command));
    assert_has(matrix.out, "\"a.c\",1,24,\"up\",\"arithmetic\",\"replaced ++ with --\",\"killed\",1,1\r\n");
    assert_has(matrix.out, "\"replaced -- with ++\",\"killed\",0,1\r\n");
}

static const char LOOP[] = "unsigned sum(unsigned n) {\n"
                           "    unsigned total = 0;\n"
                           "    while (n)\n"
                           "        total += n--;\n"
                           "    return total;\n"
                           "}\n";

Test(score, identical_runs_agree_whatever_the_jobs) {
    put("m.c", LOOP);
    put("t.c", "unsigned sum(unsigned);\nint main(void) { return sum(3) != 6; }\n");
    const json_t *first = wheeltap_json(SCORE_M " --jobs 1 --budget 5", 0);
    assert_fate(first, 4, "deleted total += n--;", "timed_out");
    cr_assert_str_eq(compact(first), compact(wheeltap_json(SCORE_M " --jobs 3 --budget 5", 0)));
    cr_assert_eq(field_count(json_object_get(first, "compound"), "mutants") +
                     field_count(json_object_get(first, "total"), "mutants"),
                 field_size(first, "mutants"));
}

// The one mutant has the test misbehave.
static const json_t *run_away(const char *misbehaviour, const char *options) {
    put("m.c", "int calm(int a) { return -a; }\n");
    put("t.c", TEXT("#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#include <unistd.h>\nint "
                    "calm(int);\n"
                    "int main(void) { if (calm(1) > 0) { %s } }\n",
                    misbehaviour));
    return wheeltap_json(TEXT(SCORE_M " %s", options), 0);
}

Test(score, memory_and_output_are_capped) {
    assert_fate(run_away("for (int i = 0; i < 200; i++) memset(malloc(1 << 20), 1, 1 << 20); pause();",
                         "--memory 64"),
                1, "replaced - with +", "crashed");
    assert_fate(run_away("static char b[1 << 16]; for (;;) write(1, b, sizeof b);", ""), 1,
                "replaced - with +", "crashed");
}

// It leaves its group and its session, and notes who it is.
#define DAEMON                                                                                               \
    "if (!fork()) { setsid(); chdir(getenv(\"XDG_CACHE_HOME\")); FILE *f = fopen(\"pids\", \"a\");"          \
    "fprintf(f, \"%d\\n\", getpid()); fclose(f); } pause();"
#define ALL_GONE "test -s .cache/pids && for p in $(cat .cache/pids); do test ! -e /proc/$p || exit; done"

Test(score, a_test_that_blocks_times_out_and_leaves_no_process) {
    put(".cache/pids", "");
    assert_fate(run_away(DAEMON, "--timeout 1"), 1, "replaced - with +", "timed_out");
    cr_assert_eq(shell(ALL_GONE).status, 0);
}

Test(score, nothing_is_left_when_wheeltap_is_killed) {
    run_away("", "");
    put("t.c",
        "#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>\nint main(void) { " DAEMON " }\n");
    const char *const signals[] = {"INT", "KILL"};
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        put(".cache/pids", "");
        const Result result =
            shell(TEXT("set -m; mkdir -p scratch; TMPDIR=$PWD/scratch wheeltap " SCORE_M " & "
                       "until test -s .cache/pids; do sleep 0.02; done; kill -%s -$!; "
                       "until rmdir scratch; do sleep 0.02; done; %s",
                       signals[i], ALL_GONE));
        cr_assert_eq(result.status, 0, "%s", result.err);
    }
}

Test(score, verify_rechecks_verdicts_and_a_disagreement_is_loud) {
    put_small();
    cr_assert_eq(field_count(wheeltap_json(SCORE_M " --verify", 0), "verified"), 6);
    const Result result = wheeltap("score --source m.c --build 'cc -o t t.c m.c' --test './t && ! grep -q "
                                   "\"return a <= 3\" m.c' --verify");
    cr_assert_eq(result.status, 3);
    assert_has(result.err, "survived when switched, but killed in a build of its own");
}
