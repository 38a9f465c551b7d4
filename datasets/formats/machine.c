#include "datasets/formats/machine.h"

#include "datasets/formula/expand.h"

typedef void ClauseReader(Parser *parser, Machine *machine);

typedef struct Clause {
    const char *keyword;
    ClauseReader *read;
} Clause;

static const Clause *clause_here(const Parser *parser);

// Editors and generators often leave a separator after the last item of a clause.
static bool another(Parser *parser, const char *separator) {
    return parser_accept(parser, separator) && !clause_here(parser) && !parser_at(parser, "END");
}

static bool is_empty_clause(const Parser *parser) {
    return clause_here(parser) || parser_at(parser, "END");
}

static void name_list(Parser *parser, GArray *names) {
    do {
        const Token name = parse_name(parser);
        g_array_append_val(names, name);
    } while (another(parser, ","));
}

static void read_sets(Parser *parser, Machine *machine) {
    do {
        MachineSet set = {.name = parse_name(parser)};
        if (parser_accept(parser, "=")) {
            set.elements = arena_vector(parser->lexer.arena, sizeof(Token));
            parser_expect(parser, "{");
            if (!parser_at(parser, "}"))
                name_list(parser, set.elements);
            if (!parser_accept(parser, "}"))
                parser_expected(parser, "',' or '}'");
        }
        g_array_append_val(machine->sets, set);
    } while (another(parser, ";"));
}

static void read_constants(Parser *parser, Machine *machine) {
    name_list(parser, machine->constants);
}

static void read_definitions(Parser *parser, Machine *machine) {
    do {
        if (parser->token.tag == TOKEN_STRING) {
            diagnose_warning(
                parser->diagnostics, parser_take(parser).place,
                "definition files are not read; copy any definition that is used into the machine");
            continue;
        }
        Definition *definition = parse_definition(parser);
        definition->textual = true;
        if (!parser->failed &&
            !g_hash_table_insert(machine->definitions, (void *)definition->name, definition))
            parser_fail(parser, definition->place, "'%s' is defined twice", definition->name);
    } while (another(parser, ";"));
}

static void read_properties(Parser *parser, Machine *machine) {
    node_flatten(parse_formula(parser), OP_AND, machine->conjuncts);
}

static void read_assertions(Parser *parser, Machine *machine) {
    do
        g_ptr_array_add(machine->assertions, parse_formula(parser));
    while (another(parser, ";"));
}

// All the files of a data set see one another, so the names are not needed.
static void read_links(Parser *parser, Machine *machine G_GNUC_UNUSED) {
    do
        parse_name(parser);
    while (parser_accept(parser, ".") || another(parser, ","));
}

static const Clause CLAUSES[] = {
    {"SETS", read_sets},
    {"CONSTANTS", read_constants},
    {"CONCRETE_CONSTANTS", read_constants},
    {"ABSTRACT_CONSTANTS", read_constants},
    {"DEFINITIONS", read_definitions},
    {"PROPERTIES", read_properties},
    {"ASSERTIONS", read_assertions},
    {"SEES", read_links},
    {"USES", read_links},
    {"INCLUDES", read_links},
    {"EXTENDS", read_links},
    {"CONSTRAINTS", NULL},
    {"VARIABLES", NULL},
    {"CONCRETE_VARIABLES", NULL},
    {"ABSTRACT_VARIABLES", NULL},
    {"INVARIANT", NULL},
    {"INITIALISATION", NULL},
    {"OPERATIONS", NULL},
};

static const Clause *clause_here(const Parser *parser) {
    for (size_t i = 0; i < G_N_ELEMENTS(CLAUSES); i++)
        if (parser_at(parser, CLAUSES[i].keyword))
            return &CLAUSES[i];
    return NULL;
}

static void read_clauses(Parser *parser, Machine *machine) {
    if (!parser_accept(parser, "MODEL") && !parser_accept(parser, "SYSTEM"))
        parser_expect(parser, "MACHINE");
    machine->name = parse_name(parser).text;
    for (const Clause *clause; (clause = clause_here(parser));) {
        const Place place = parser_take(parser).place;
        if (!clause->read)
            parser_fail(parser, place, "a data machine has only sets and constants; remove its %s",
                        clause->keyword);
        else if (!is_empty_clause(parser))
            clause->read(parser, machine);
    }
    if (!parser_accept(parser, "END"))
        parser_expected(parser, "a separator, the next clause or END");
    if (parser->token.tag != TOKEN_END)
        parser_expected(parser, "nothing after END");
}

static bool write_out(Arena *arena, const Machine *machine, GPtrArray **formulas, bool split,
                      Diagnostics *diagnostics) {
    GPtrArray *written = arena_list(arena);
    for (guint i = 0; i < (*formulas)->len; i++) {
        Node *formula = formula_expand(arena, (*formulas)->pdata[i],
                                       (Definitions){machine->definitions, NULL}, NULL, diagnostics);
        if (!formula)
            return false;
        if (split)
            node_flatten(formula, OP_AND, written);
        else
            g_ptr_array_add(written, formula);
    }
    *formulas = written;
    return true;
}

Machine *machine_read(Arena *arena, const Lexicon *lexicon, const Source *source, Diagnostics *diagnostics) {
    Machine *machine = ARENA_NEW(arena, Machine);
    *machine = (Machine){
        .sets = arena_vector(arena, sizeof(MachineSet)),
        .constants = arena_vector(arena, sizeof(Token)),
        .definitions = arena_name_table(arena),
        .conjuncts = arena_list(arena),
        .assertions = arena_list(arena),
        .labels = arena_vector(arena, sizeof(Token)),
    };
    Parser parser = parser_new(arena, lexicon, (Place){source, 0, source->length}, diagnostics);
    parser.labelled = machine->labels;
    read_clauses(&parser, machine);
    if (parser.failed)
        return NULL;
    if (!g_hash_table_size(machine->definitions))
        return machine;
    return write_out(arena, machine, &machine->conjuncts, true, diagnostics) &&
                   write_out(arena, machine, &machine->assertions, false, diagnostics)
               ? machine
               : NULL;
}

const char *machine_label(const Machine *machine, const Node *formula) {
    for (guint i = 0; i < machine->labels->len; i++) {
        const Token *token = &g_array_index(machine->labels, Token, i);
        if (token->place.offset == formula->place.offset)
            return token->label;
    }
    return NULL;
}
