#include "engine/cli/commands.h"

#include "engine/checking/checking.h"
#include "engine/mining/apply.h"
#include "engine/mining/mine.h"
#include "engine/mining/review.h"
#include "engine/rating/mutators.h"
#include "engine/rating/rate.h"
#include "engine/runs.h"
#include "engine/station/station.h"
#include "engine/suites/commands.h"

#define AT(member) offsetof(Request, member)
// Larger seeds would not come back whole from JSON in most languages.
#define LARGEST_SEED ((UINT64_C(1) << 53) - 1)

enum {
    GROUP_SEARCH = GROUP_MINE | GROUP_REVIEW | GROUP_APPLY,
    GROUP_SUITE = GROUP_GENERATE | GROUP_RUN,
    GROUP_USUAL = GROUP_COMMON | GROUP_INPUT,
};

const Option OPTIONS[] = {
    {"source", "FILE.c", OPTION_LIST, GROUP_RUN, AT(sources),
     .help = "The implementation, in C; may be repeated"},
    {"cflag", "FLAG", OPTION_LIST, GROUP_RUN, AT(cflags), .help = "A flag for the compiler; may be repeated"},
    {"program", "COMMAND", OPTION_TEXT, GROUP_RUN, AT(program),
     .help = "The implementation, as a program that speaks the line protocol"},
    {"timeout", "SECONDS", OPTION_NUMBER, GROUP_RUN, AT(timeout), "5", 1, 86400,
     "How long one step may take"},
    {"junit", "FILE", OPTION_TEXT, GROUP_RUN, AT(junit),
     .help = "Also write JUnit XML, as --format junit prints it"},
    {"header", NULL, OPTION_FLAG, GROUP_RUN, AT(header), .help = "Print the header for controllers in C"},
    {"suite", "FILE", OPTION_TEXT, GROUP_RUN, AT(suite),
     .help = "Take the tests from this file, in place of generating them"},
    {"route", "NAME", OPTION_TEXT, GROUP_SUITE, AT(route),
     .help = "The route of the project whose controller is the model"},
    {"method", "w|wp|h|best", OPTION_CHOICE, GROUP_SUITE, AT(method), "wp",
     .help = "How the suite is built; each is complete, and the later ones are shorter"},
    {"extra-states", "N", OPTION_NUMBER, GROUP_SUITE, AT(extra_states), "0", 0, 1000,
     "How many more states than the model an implementation may have"},
    {"strategy", "1|2|3|4|random", OPTION_CHOICE, GROUP_SUITE, AT(strategy), "3",
     .help = "Inputs of a class: 1 fixed, 2 random, 3 half on the boundary, 4 from a refined partition; or "
             "ignore the classes"},
    {"limit", "N", OPTION_NUMBER, GROUP_SUITE, AT(most_steps), "20000000", 1, UINT32_MAX / 2,
     "Refuse a suite that would have more than about N steps"},
    {"output", "PATH", OPTION_TEXT, GROUP_GENERATE, AT(output),
     .help = "A file, or for all routes a folder; its ending or --format chooses json, csv, fsmlib, dot or "
             "model"},

    {"exact", NULL, OPTION_FLAG, GROUP_RATE, AT(exact),
     .help = "Judge every single fault, and skip the mutators"},
    {"mutators", "FILE", OPTION_TEXT, GROUP_RATE, AT(mutators),
     .help = "Use this library, stored or written; the project's own is used if it is there"},
    {"by-rule", NULL, OPTION_FLAG, GROUP_RATE | GROUP_REPORT, AT(by_rule),
     .help = "Also show each rule's own ratings"},
    {"each", NULL, OPTION_FLAG, GROUP_RATE, AT(each), .help = "Also show the grids of each data set"},
    {"each", NULL, OPTION_FLAG, GROUP_MINE, AT(each),
     .help = "Print each listed survivor, and not just one of each group"},
    {"each", NULL, OPTION_FLAG, GROUP_REPORT, AT(each),
     .help = "Show each data set of a rating, or each listed survivor"},
    {"limit", "N", OPTION_NUMBER, GROUP_CHECK, AT(limit), "1000", 0, UINT32_MAX,
     "Explain at most N violations of each rule, or with 0 all; counts are always whole"},
    {"id", "ID", OPTION_LIST, GROUP_REVIEW, AT(ids),
     .help = "A survivor or group to give a verdict; may be repeated"},
    {"verdict", "VERDICT", OPTION_TEXT, GROUP_REVIEW, AT(verdict),
     .help = "real-error, harmless or unsure; none withdraws one"},
    {"reason", "TEXT", OPTION_TEXT, GROUP_REVIEW, AT(reason),
     .help = "Why, for whoever reads the verdict later"},
    {"export", "FILE", OPTION_TEXT, GROUP_REVIEW, AT(export),
     .help = "Write a review sheet, as .xlsx or .csv"},
    {"force", NULL, OPTION_FLAG, GROUP_REVIEW, AT(force), .help = "Let --export replace a file"},
    {"import", "FILE", OPTION_TEXT, GROUP_REVIEW, AT(import),
     .help = "Record the verdicts of a review sheet"},
    {"output", "FOLDER", OPTION_TEXT, GROUP_APPLY, AT(output), .help = "A new or empty folder for the copy"},
    {"run", "FILE", OPTION_TEXT, GROUP_REVIEW | GROUP_APPLY, AT(run),
     .help = "Take the survivors from a stored run, in place of mining again"},
    {"limit", "N", OPTION_NUMBER, GROUP_SEARCH, AT(limit), "100", 0, UINT32_MAX,
     "List at most N survivors, spread over the groups, or with 0 all"},
    {"budget", "N", OPTION_NUMBER, GROUP_SEARCH, AT(budget), NULL, 0, UINT32_MAX,
     "Judge N mutants in the search for compound survivors, in place of 40,000 a column and at most a "
     "million"},
    {"verdicts", "FILE", OPTION_TEXT, GROUP_RATE | GROUP_SEARCH, AT(verdicts),
     .help = "The verdict file, in place of wheeltap.verdicts"},
    {"verify", NULL, OPTION_FLAG, GROUP_RATE | GROUP_MINE, AT(verify),
     .help = "Have the reference evaluator recheck about 500 mutants of each row"},
    {"verify-all", NULL, OPTION_FLAG, GROUP_RATE | GROUP_MINE, AT(verify_all),
     .help = "Have it recheck every mutant, which is slow"},
    {"save", "FILE", OPTION_TEXT, GROUP_RATE | GROUP_MINE | GROUP_CHECK, AT(save),
     .help = "Also store the run, for report to render again"},
    {"output", "FILE", OPTION_TEXT, GROUP_EVOLVE, AT(output),
     .help = "Store the library here, in place of wheeltap.mutators"},
    {"from", "FILE", OPTION_TEXT, GROUP_EVOLVE, AT(from),
     .help = "Start from what an earlier library has learnt"},

    {"routes", "N", OPTION_NUMBER, GROUP_STATION, AT(routes), "100", 4, 100000,
     "About how many routes it has"},
    {"tables", "N", OPTION_NUMBER, GROUP_STATION, AT(tables), "12", 1, 12,
     "How many control tables it has, each with its rules"},
    {"output", "FOLDER", OPTION_TEXT, GROUP_STATION, AT(output),
     .help = "A new or empty folder for the project"},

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

    {"format", "FORMAT", OPTION_TEXT, GROUP_COMMON, AT(format), "text", .help = "The form of the result"},
    {"seed", "N", OPTION_NUMBER, GROUP_COMMON, AT(seed), "0", 0, LARGEST_SEED,
     "Decides everything that is random"},
    {"jobs", "N", OPTION_NUMBER, GROUP_COMMON, AT(jobs), NULL, 1, 1024,
     "Threads to use, in place of one for each core; changes no result"},
    {"jit", "auto|always|never", OPTION_CHOICE, GROUP_COMMON, AT(jit), "auto",
     .help = "When to compile to machine code; changes no result"},
    {0},
};

const Command COMMANDS[] = {
    {"rate", NULL, GROUP_USUAL | GROUP_RATE, rate_rules,
     "Measure how much damage to the tables the rules would notice", "wheeltap rate examples/junction"},
    {"mine", NULL, GROUP_USUAL | GROUP_MINE, mine_survivors,
     "Find damage that no rule notices, and group it for review",
     "wheeltap mine examples/eight-routes --save mined.run"},
    {"review", NULL, GROUP_USUAL | GROUP_REVIEW, review_survivors,
     "Record verdicts on survivors: in a dialogue, by flags or from a sheet",
     "wheeltap review examples/eight-routes --export review.xlsx"},
    {"apply", "ID", GROUP_USUAL | GROUP_APPLY, apply_survivor,
     "Write a copy of the inputs with a survivor in it",
     "wheeltap apply s-24aafe24ab4e examples/junction --output mutated"},
    {"report", "RUN", GROUP_COMMON | GROUP_REPORT, report_run, "Render a stored run again",
     "wheeltap report mined.run --format json"},
    {"generate", "[MODEL]", GROUP_USUAL | GROUP_GENERATE, generate_suites,
     "Make a complete test suite from a model, a Mealy machine, or the routes of a project",
     "wheeltap generate examples/eight-routes --route 7 --output route7.json"},
    {"run", "[SUITE]", GROUP_USUAL | GROUP_RUN, run_suite,
     "Run a suite, or that of a model, against an implementation",
     "wheeltap run route7.json --source examples/controllers/route7.c"},
    {"check", NULL, GROUP_USUAL | GROUP_CHECK, check_rules,
     "Run the rules on the data as it is, and explain each violation",
     "wheeltap check examples/junction --rules examples/junction/flawed.rules"},
    {"show", "[FILE]", GROUP_USUAL, show_data, "Print what was read from a file or a project, with its types",
     "wheeltap show examples/junction/routes.csv"},
    {"eval", "FORMULA", GROUP_USUAL, evaluate_formula, "Evaluate a formula on the data",
     "wheeltap eval 'card(dom(ct_normal))' examples/junction"},
    {"evolve", NULL, GROUP_USUAL | GROUP_EVOLVE, evolve_library,
     "Evolve mutators for the tables, and store them for rate to use",
     "wheeltap evolve examples/junction --output junction.mutators"},
    {"station", NULL, GROUP_COMMON | GROUP_STATION, make_station,
     "Invent a station with its control tables and rules, to try things on",
     "wheeltap station --routes 20 --output invented"},
    {0},
};
