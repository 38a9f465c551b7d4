// Each input here would take all memory or all day, if it were not refused.
#include "tests/support/support.h"

SUITE(limits);

// The address sanitizer reserves more address space than any cap would allow.
#ifdef __SANITIZE_ADDRESS__
#define CAPPED "prlimit --cpu=60 wheeltap "
#else
#define CAPPED "prlimit --cpu=10 --as=1500000000 wheeltap "
#endif

static void assert_limit(const char *arguments, const char *limit) {
    const Result result = shell(TEXT(CAPPED "%s", arguments));
    cr_assert_eq(result.status, 2, "%.200s: %d, %.500s", arguments, result.status, result.err);
    assert_has(result.err, limit);
}

static const char *repeated(const char *text, size_t times) {
    GString *all = g_string_new(NULL);
    while (times--)
        g_string_append(all, text);
    return arena_adopt(scratch_arena(), g_string_free(all, false), g_free);
}

Test(limits, file_size) {
    shell("truncate -s 100G big.csv big.run; ln -s /dev/zero endless.csv");
    assert_limit("show big.csv", "limit of 512 MB");
    assert_limit("report big.run", "limit of 512 MB");
    assert_limit("show endless.csv", "limit of 512 MB");
}

Test(limits, nesting) {
    put("r.rules", TEXT("rule deep [formal] %s1 = 1", repeated("(", 1000000)));
    put("long.rules", TEXT("rule long [formal] 1 = %s1", repeated("1 - ", 300000)));
    put("m.mch", TEXT("MACHINE m CONSTANTS c PROPERTIES c = %s", repeated("{", 1000000)));
    put("m.model", TEXT("input a : BOOL output o : BOOL state S when %sa", repeated("not(", 300000)));
    put("t.json", repeated("[", 1000000));
    put("t.yaml", repeated("[", 1000000));
    put("t.xml", repeated("<a>", 1000000));
    assert_limit("check --rules r.rules --subject " JUNCTION "/routes.csv", "200");
    assert_limit("check --rules long.rules --subject " JUNCTION "/routes.csv", "1000");
    assert_limit("show m.mch", "200");
    assert_limit("generate m.model", "200");
    assert_limit("show t.json", "64");
    assert_limit("show t.yaml", "64");
    assert_limit("show t.xml", "64");
}

Test(limits, defines_and_aliases_that_double) {
    const char *defines = "define d0 == 1\n", *aliases = "a0: &a0 [x, x]\n";
    for (int i = 1; i < 60; i++) {
        defines = TEXT("%sdefine d%d == d%d + d%d\n", defines, i, i - 1, i - 1);
        aliases = TEXT("%sa%d: &a%d [*a%d, *a%d]\n", aliases, i, i, i - 1, i - 1);
    }
    put("r.rules", TEXT("%srule wide [formal] d59 > 0", defines));
    put("t.yaml", aliases);
    assert_limit("check --rules r.rules --subject " JUNCTION "/routes.csv", "5000000");
    assert_limit("show t.yaml", "1000000");
    assert_limit("rate t.yaml", "1000000");
}

Test(limits, archive_expansion) {
    const Result made =
        shell("python3 - <<'END'\nimport zipfile\n"
              "old = zipfile.ZipFile('" ROOT "/examples/loop/control-table.xlsx')\n"
              "with zipfile.ZipFile('bomb.xlsx', 'w', zipfile.ZIP_DEFLATED, compresslevel=1) as new:\n"
              "    for name in old.namelist():\n"
              "        new.writestr(name, old.read(name) + b' ' * (140 << 20) * ('sheet1' in name))\nEND");
    cr_assert_eq(made.status, 0, "%s", made.err);
    assert_limit("show bomb.xlsx", "128 MB");
}

Test(limits, sets_and_integers) {
    assert_limit("eval '{x | x : 1..1000000000000}'", "four million");
    assert_limit("eval 'POW(1..100)'", "four million");
    assert_limit("eval '(1..100000) * (1..100000)'", "four million");
    assert_limit("eval 'perm(1..20)'", "four million");
    assert_limit("eval '(1..30) --> (1..30)'", "four million");
    assert_limit("eval '2 ** 1000000000000'", "64 bits");
    assert_limit("eval 99999999999999999999", "64 bits");
    put("m.mch", "MACHINE m CONSTANTS c PROPERTIES c = 1..1000000000000 END");
    assert_limit("eval 'c' --subject m.mch", "10000000");
}

Test(limits, suites) {
    assert_limit("generate " EIGHT_ROUTES " --route 1 --extra-states 1000", "past the limit");
    assert_limit("generate " EIGHT_ROUTES " --route 7 --extra-states 3", "past the limit of");
}

Test(limits, opening_a_project_or_a_stored_file_starts_no_program) {
    put("bin/sh", "#!/bin/bash\necho started >>\"$MARK\"");
    shell("chmod +x bin/sh; for p in cc gcc as ld make; do cp bin/sh bin/$p; done; cp -r " JUNCTION
          " '$(sh)'");
    const Result result =
        shell("export MARK=$PWD/mark PATH=$PWD/bin:$PATH; wheeltap show '$(sh)' && wheeltap check '$(sh)' && "
              "wheeltap rate '$(sh)' --jit never --save r.run && wheeltap report r.run && "
              "wheeltap rate '$(sh)' --jit never --shard 1/1 && wheeltap merge 1-of-1.shard && "
              "test ! -e mark && wheeltap rate '$(sh)' --jit always && test -e mark");
    cr_assert_eq(result.status, 0, "%s", result.err);
}
