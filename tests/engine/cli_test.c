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

static const char *completed(const char *words) {
    return shell(TEXT("source <(wheeltap --bash-completion); COMP_WORDS=(wheeltap %s); "
                      "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
                      "_wheeltap; echo -n \"${COMPREPLY[*]}\"",
                      words))
        .out;
}

Test(cli, bash_completes_commands_options_and_choices) {
    cr_assert_str_eq(completed("mi"), "mine");
    cr_assert_str_eq(completed("rate --ver"), "--verdicts --verify --verify-all");
    cr_assert_str_eq(completed("generate --method w"), "w wp");
    cr_assert_str_eq(completed("run --format ju"), "junit");
    cr_assert_str_empty(completed("rate --rules ''"));
}

Test(cli, the_man_page_has_every_command_and_option) {
    g_autoptr(GString) page = g_string_new(wheeltap("--man-page").out);
    g_string_replace(page, "\\-", "-", 0);
    for (const Command *command = COMMANDS; command->name; command++)
        assert_has(page->str, TEXT(".SS \\&wheeltap %s ", command->name));
    for (const Option *option = OPTIONS; option->name; option++)
        assert_has(page->str, TEXT(".B \\&--%s", option->name));
}
