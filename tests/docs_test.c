#include "tests/support/support.h"

SUITE(docs);

// The commands of a page's shell blocks, in order. Those that name files of the reader's own are not in such
// blocks, and scripts of the repository have their own tests.
static const char *commands_of(const char *page) {
    return shell(TEXT("awk '/^```sh$/ {on = 1; next} /^```/ {on = 0} on && !/scripts\\//' " ROOT "/%s", page))
        .out;
}

Test(docs, every_command_runs) {
    g_auto(GStrv) pages =
        g_strsplit(shell("cd " ROOT " && echo -n README.md docs/*.md examples/*/README.md").out, " ", -1);
    unsigned lines = 0;
    for (char **page = pages; *page; page++) {
        const char *commands = commands_of(*page);
        if (!*commands)
            continue;
        put("script", commands);
        const Result result = shell("rm -rf page; mkdir page; cd page; cp -r " ROOT "/examples .; "
                                    "trap '(($? == 1)) || exit 2' ERR; source ../script; exit 0");
        cr_expect_eq(result.status, 0, "%s: %s", *page, result.err);
        for (; *commands; commands++)
            lines += *commands == '\n';
    }
    cr_assert_gt(lines, 25);
}

Test(docs, every_link_leads_somewhere_and_every_page_is_listed) {
    const Result result =
        shell("cd " ROOT "; for page in README.md docs/*.md examples/*/README.md; do "
              "grep -oP '\\]\\(\\K[^):#]+(?=[)#])' $page | while read -r link; do "
              "test -e $(dirname $page)/$link || echo $page: $link; done; done; "
              "for page in docs/*.md; do grep -q \"($page)\" README.md || echo unlisted $page; done");
    cr_assert_str_empty(result.out, "%s", result.out);
}
