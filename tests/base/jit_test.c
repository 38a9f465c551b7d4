#include "tests/support/support.h"

SUITE(jit);

static const char *compiled(const char *prefix) {
    const Result result = shell(TEXT("%s " PROGRAM " rate " JUNCTION " --format json", prefix));
    cr_assert_eq(result.status, 0, "%s", result.err);
    g_autoptr(json_t) document = json_loads(result.out, 0, NULL);
    const json_t *mutators = json_object_get(json_object_get(document, "environment"), "mutators");
    if (field_count(mutators, "compiled"))
        return field_true(mutators, "cached") ? "cached" : "compiled";
    assert_has(result.err, "so they are interpreted");
    return "interpreted";
}

Test(jit, code_is_compiled_by_default_cached_and_rebuilt_when_damaged) {
    cr_assert_str_eq(compiled(""), "compiled");
    cr_assert_str_eq(compiled(""), "cached");
    cr_assert_str_eq(shell("stat -c %a .cache/wheeltap").out, "700\n");
    shell("printf damage | dd of=$(ls .cache/wheeltap/*.so) bs=1 seek=5000 conv=notrunc");
    cr_assert_str_eq(compiled(""), "compiled");
    cr_assert_str_eq(compiled(""), "cached");
}

Test(jit, a_cache_that_others_can_write_is_not_used) {
    compiled("");
    shell("chmod 777 .cache/wheeltap");
    cr_assert_str_eq(compiled(""), "compiled");
}

Test(jit, without_an_assembler_mutators_are_interpreted) {
    cr_assert_str_eq(compiled("PATH=/nowhere"), "interpreted");
}
