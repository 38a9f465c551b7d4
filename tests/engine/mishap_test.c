// A limit on the size of files stops a write part of the way: by its signal as a kill would, and with that
// ignored, as a full disk would.
#include "tests/support/support.h"

#include <signal.h>

SUITE(mishap);

typedef enum Mishap { KILLED, DISK_FULL } Mishap;

// The leak checker hangs if it cannot write.
static Result suffering(Mishap mishap, int bytes, const char *arguments) {
    return shell(TEXT("%s ASAN_OPTIONS=detect_leaks=0 prlimit --core=0 --fsize=%d wheeltap %s; exit $?",
                      mishap == DISK_FULL ? "trap '' XFSZ;" : "", bytes, arguments));
}

static const char *digest_of(const char *path) {
    return shell(TEXT("sha256sum <%s", path)).out;
}

// The second command would replace what the first wrote.
static void assert_kept(const char *first, const char *second, const char *path) {
    cr_assert_leq(wheeltap(first).status, 1);
    const char *before = digest_of(path);
    for (Mishap mishap = KILLED; mishap <= DISK_FULL; mishap++) {
        for (int bytes = 0; bytes <= 100; bytes += 100) {
            const Result result = suffering(mishap, bytes, second);
            cr_assert_eq(result.status, mishap == KILLED ? 128 + SIGXFSZ : 2, "%s: %s", second, result.err);
            if (mishap == DISK_FULL)
                assert_has(result.err, "cannot write");
            cr_assert_str_eq(digest_of(path), before, "%s", second);
        }
    }
    cr_assert_leq(wheeltap(second).status, 1);
    cr_assert_str_neq(digest_of(path), before);
}

Test(mishap, a_failed_write_leaves_the_earlier_file_whole) {
    shell("cp -r " JUNCTION " j");
    assert_kept("rate j --exact --save r.run", "check j --save r.run", "r.run");
    assert_kept("evolve j --output m.lib", "evolve j --seed 1 --output m.lib", "m.lib");
    assert_kept("rate j --exact --shard 1/2 --save s", "rate j --exact --shard 2/2 --save s", "s");
    assert_kept("generate " EIGHT_ROUTES " --route 7 --output s.json",
                "generate " EIGHT_ROUTES " --route 3 --output s.json", "s.json");
    const char *group =
        field_text(field_item(wheeltap_json("mine j --budget 0 --save m.run", 1), "groups", 0), "id");
    assert_kept(TEXT("review j --run m.run --id %s --verdict unsure", group),
                TEXT("review j --run m.run --id %s --verdict real-error", group), "j/wheeltap.verdicts");
}

Test(mishap, a_new_file_is_whole_or_absent) {
    shell("cp " JUNCTION "/routes.csv .");
    for (Mishap mishap = KILLED; mishap <= DISK_FULL; mishap++) {
        cr_assert_geq(suffering(mishap, 100, "init routes.csv").status, 2);
        cr_assert_geq(suffering(mishap, 100, "check " JUNCTION " --save new.run").status, 2);
        cr_assert(!g_file_test("wheeltap.yaml", G_FILE_TEST_EXISTS) &&
                  !g_file_test("new.run", G_FILE_TEST_EXISTS));
    }
}

#define CACHED "rate " JUNCTION " --jit always --reuse always"

Test(mishap, trouble_with_the_cache_changes_no_result) {
    const char *expected = wheeltap("rate " JUNCTION " --jit never --reuse never").out;
    for (int bytes = 0; bytes < 100000; bytes = 10 * bytes + 2000) {
        const Result full = suffering(DISK_FULL, bytes, CACHED);
        cr_assert_str_eq(full.out, expected, "%s", full.err);
        suffering(KILLED, bytes, CACHED " --seed 1");
    }
    static const char *const HARMS[] = {
        "true", "truncate -s 300 *", "for f in *; do printf harm | dd of=$f bs=1 seek=200 conv=notrunc; done",
        "chmod 500 .", "chmod 700 .; cd ..; rm -r wheeltap; touch wheeltap"};
    for (size_t i = 0; i < G_N_ELEMENTS(HARMS); i++) {
        cr_assert_eq(shell(TEXT("cd .cache/wheeltap && %s", HARMS[i])).status, 0);
        cr_assert_str_eq(wheeltap(CACHED).out, expected, "after %s", HARMS[i]);
    }
}

Test(mishap, two_at_once_share_the_cache_and_a_file) {
    const char *expected = wheeltap("rate " JUNCTION " --jit never --reuse never").out;
    shell("for i in 1 2 3; do wheeltap " CACHED " --save r.run >out$i & done; wait");
    for (int i = 1; i <= 3; i++)
        cr_assert_str_eq(contents(TEXT("out%d", i)), expected);
    cr_assert_str_eq(wheeltap("report r.run").out, expected);
    cr_assert_str_eq(wheeltap(CACHED).out, expected);
}

Test(mishap, a_closed_pipe_loses_no_run_and_leaves_nothing_behind) {
    const Result result = shell("mkdir tmp; mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; export TMPDIR=$PWD/tmp; "
                                "wheeltap rate " JUNCTION " --save r.run >&4; echo $?; "
                                "wheeltap run " EIGHT_ROUTES " --route 7 --source " ROOT
                                "/examples/controllers/route7.c >&4; ls -A tmp");
    cr_assert(!strcmp(result.out, "141\n") || !strcmp(result.out, "2\n"), "%s", result.out);
    cr_assert_eq(wheeltap("report r.run").status, 0);
}
