#include "engine/cli/commands.h"

#include "engine/checking/checking.h"
#include "engine/rating/mutators.h"
#include "engine/rating/rate.h"

#define AT(member) offsetof(Request, member)
// Larger seeds would not come back whole from JSON in most languages.
#define LARGEST_SEED ((UINT64_C(1) << 53) - 1)

const Option OPTIONS[] = {
    {"exact", NULL, OPTION_FLAG, GROUP_RATE, AT(exact),
     .help = "Judge every single fault, and skip the mutators"},
    {"mutators", "FILE", OPTION_TEXT, GROUP_RATE, AT(mutators),
     .help = "Use this library, stored or written; the project's own is used if it is there"},
    {"by-rule", NULL, OPTION_FLAG, GROUP_RATE, AT(by_rule), .help = "Also show each rule's own ratings"},
    {"each", NULL, OPTION_FLAG, GROUP_RATE, AT(each), .help = "Also show the grids of each data set"},
    {"verify", NULL, OPTION_FLAG, GROUP_RATE, AT(verify),
     .help = "Have the reference evaluator recheck about 500 mutants of each row"},
    {"verify-all", NULL, OPTION_FLAG, GROUP_RATE, AT(verify_all),
     .help = "Have it recheck every mutant, which is slow"},
    {"limit", "N", OPTION_NUMBER, GROUP_CHECK, AT(limit), "1000", 0, UINT32_MAX,
     "Explain at most N violations of each rule, or with 0 all; counts are always whole"},
    {"output", "FILE", OPTION_TEXT, GROUP_EVOLVE, AT(output),
     .help = "Store the library here, in place of wheeltap.mutators"},
    {"from", "FILE", OPTION_TEXT, GROUP_EVOLVE, AT(from),
     .help = "Start from what an earlier library has learnt"},

    {"rules", "FILE", OPTION_LIST, GROUP_INPUT, AT(rules),
     .help = "A rule file, in place of the project's; may be repeated"},
    {"reference", "FILE", OPTION_LIST, GROUP_INPUT, AT(reference),
     .help = "Trusted data, such as the layout; may be repeated"},
    {"subject", "FILE", OPTION_LIST, GROUP_INPUT, AT(subject),
     .help = "Data to mutate, such as a control table; may be repeated"},
    {"project", "FILE", OPTION_TEXT, GROUP_INPUT, AT(project),
     .help = "The project file or its folder, as the argument gives it"},
    {"dataset", "NAME", OPTION_TEXT, GROUP_INPUT, AT(dataset),
     .help = "Use only this data set of the project"},

    {"format", "text|json", OPTION_TEXT, GROUP_COMMON, AT(format), "text", .help = "The form of the result"},
    {"seed", "N", OPTION_NUMBER, GROUP_COMMON, AT(seed), "0", 0, LARGEST_SEED,
     "Decides everything that is random"},
    {"jobs", "N", OPTION_NUMBER, GROUP_COMMON, AT(jobs), NULL, 1, 1024,
     "Threads to use, in place of one for each core; changes no result"},
    {"jit", "auto|always|never", OPTION_CHOICE, GROUP_COMMON, AT(jit), "auto",
     .help = "When to compile to machine code; changes no result"},
    {0},
};

const Command COMMANDS[] = {
    {"rate", NULL, GROUP_COMMON | GROUP_INPUT | GROUP_RATE, rate_rules,
     "Measure how much damage to the tables the rules would notice", "wheeltap rate examples/junction"},
    {"check", NULL, GROUP_COMMON | GROUP_INPUT | GROUP_CHECK, check_rules,
     "Run the rules on the data as it is, and explain each violation",
     "wheeltap check examples/junction --rules examples/junction/flawed.rules"},
    {"show", "[FILE]", GROUP_COMMON | GROUP_INPUT, show_data,
     "Print what was read from a file or a project, with its types",
     "wheeltap show examples/junction/routes.csv"},
    {"eval", "FORMULA", GROUP_COMMON | GROUP_INPUT, evaluate_formula, "Evaluate a formula on the data",
     "wheeltap eval 'card(dom(ct_normal))' examples/junction"},
    {"evolve", NULL, GROUP_COMMON | GROUP_INPUT | GROUP_EVOLVE, evolve_library,
     "Evolve mutators for the tables, and store them for rate to use",
     "wheeltap evolve examples/junction --output junction.mutators"},
    {0},
};
