#include "engine/cli/commands.h"
#include "tests/support/support.h"

SUITE(cli);

Test(cli, bad_usage_says_what_to_do) {
    assert_refused("", "see wheeltap --help");
    assert_refused("rtae", "did you mean 'rate'?");
    assert_refused("rate --exat", "did you mean '--exact'?");
    assert_refused("rate -x", "has no option '-x'");
    assert_refused("rate --seed", "--seed");
    assert_refused("rate --seed -1", "whole number");
    assert_refused("rate --jobs 0", "from 1");
    assert_refused("rate --jit sometimes", "auto|always|never");
    assert_refused("rate --format pdf", "no format 'pdf'");
    assert_refused("check --exact", "has no option '--exact'");
    assert_refused("eval", "needs a FORMULA");
    assert_refused("rate", "there is no wheeltap.yaml");
    assert_refused("rate a b", "one argument too many");
    assert_refused("rate " JUNCTION "/routes.csv", "name it with --subject");
    assert_refused("rate --subject " JUNCTION "/routes.csv", "there are no rules");
    assert_refused("rate --reference " JUNCTION "/routes.csv", "no column to mutate");
    assert_refused("rate --subject gone.csv", "gone.csv");
}

Test(cli, each_command_has_help_whose_example_runs) {
    shell("cp -r " ROOT "/examples .");
    for (const Command *command = COMMANDS; command->name; command++) {
        assert_has(wheeltap("--help").out, command->name);
        assert_has(wheeltap(TEXT("%s --help", command->name)).out, command->example);
        const Result result = shell(command->example);
        cr_assert(result.status <= 1 && *result.out, "%s: %s", command->example, result.err);
    }
}

Test(cli, no_input_is_written_and_nothing_is_left_behind) {
    shell("cp -r " JUNCTION " j");
    cr_assert_eq(shell("cd j && wheeltap rate && wheeltap check && wheeltap show").status, 0);
    cr_assert_eq(shell("diff -r j " JUNCTION).status, 0);
}

Test(cli, a_full_disk_is_an_error) {
    const Result result = wheeltap("check " JUNCTION " > /dev/full");
    cr_assert_eq(result.status, 2);
    assert_has(result.err, "cannot write the result");
}
