#include "datasets/formats/facts.h"

#include "datasets/formula/parser.h"
#include "datasets/histories/statement.h"

// atom: name | string | ["-"] number
static Named atom(Parser *parser) {
    const Place start = parser->token.place;
    const bool negative = parser_accept(parser, "-") || parser_accept(parser, "−");
    if (parser->token.tag == TOKEN_END || parser->token.tag == TOKEN_SYMBOL)
        parser_expected(parser, "a name or a number");
    const Token token = parser_take(parser);
    return (Named){negative ? arena_printf(parser->lexer.arena, "-%s", token.text) : token.text,
                   place_join(start, token.place)};
}

static int64_t instant(Parser *parser) {
    const Named text = atom(parser);
    int64_t number = 0;
    if (!parser->failed && !instant_read(text, &number, parser->diagnostics)) {
        parser->failed = true;
        parser_fail(parser, text.place, "no instant");
    }
    return number;
}

// interval: "[" instant [".." instant] "]"
static void interval(Parser *parser, Statement *statement) {
    const Place start = parser->token.place;
    parser_expect(parser, "[");
    statement->timed = true;
    statement->from = instant(parser);
    statement->to = parser_accept(parser, "..") ? instant(parser) : statement->from;
    parser_expect(parser, "]");
    if (statement->to < statement->from)
        parser_fail(parser, place_join(start, parser->previous), "this interval ends before it begins");
}

// claim: ["~"] name ["(" atom {"," atom} ")"] ["=" atom]
static void claim(Parser *parser, Statement *statement) {
    const bool negated = parser_accept(parser, "~") || parser_accept(parser, "¬");
    const Token name = parse_name(parser);
    GArray *arguments = arena_vector(parser->lexer.arena, sizeof(Named));
    if (parser_accept(parser, "(")) {
        do {
            const Named argument = atom(parser);
            g_array_append_val(arguments, argument);
        } while (parser_accept(parser, ","));
        parser_expect(parser, ")");
    }
    statement->name = (Named){name.text, place_join(name.place, parser->previous)};
    statement->arguments = arguments;
    statement->value = !negated && parser_accept(parser, "=")
                           ? atom(parser)
                           : (Named){negated ? "FALSE" : "TRUE", statement->name.place};
}

// fact: "default" claim  |  ("instants" | claim) [":" interval {"," interval}]
static void fact(Parser *parser, GArray *statements) {
    const Token next = parser_peek(parser);
    Statement statement = {.name.place = parser->token.place};
    statement.is_default = parser_at(parser, "default") &&
                           !g_strv_contains((const char *const[]){"(", "=", ":", NULL}, next.text);
    if (statement.is_default)
        parser_take(parser);
    if (statement.is_default || !g_str_equal(next.text, ":") || !parser_accept(parser, "instants"))
        claim(parser, &statement);
    if (!parser_accept(parser, ":")) {
        g_array_append_val(statements, statement);
        return;
    }
    if (statement.is_default)
        parser_fail(parser, parser->previous, "a default holds at every instant, and takes no interval");
    do {
        interval(parser, &statement);
        g_array_append_val(statements, statement);
    } while (parser_accept(parser, ",") && parser_at(parser, "["));
}

void facts_read(const Input *input) {
    Parser parser = parser_new(input->arena, lexicon_new(input->arena),
                               (Place){input->source, 0, input->source->length}, input->diagnostics);
    while (parser.token.tag != TOKEN_END)
        if (!parser_accept(&parser, ";"))
            fact(&parser, input->facts);
}
