// A formula would take the `[to]` after it for an image, so the tokens are first cut into blocks at the
// keywords. Each block then has a parser of its own.
#include "engine/abstract/script.h"

#include "base/text.h"

#include <string.h>

enum { WORD_TEST = PART_COUNT, WORD_DEFINE, WORD_STATE, WORD_EXPOSE, WORD_NONE, MOST_STATES = 256 };

static const char *const WORDS[] = {"for", "from", "given",  "failing", "when",  "then",
                                    "to",  "test", "define", "state",   "expose"};

typedef struct Reader {
    Arena *arena;
    const Lexicon *lexicon;
    Diagnostics *diagnostics;
    Script *script;
    AbstractTest *test; // being read
    GHashTable *tests;  // this and the next hold the Token of each name
    GHashTable *states;
} Reader;

static bool is_symbol(Token token, const char *text) {
    return token.tag == TOKEN_SYMBOL && !strcmp(token.text, text);
}

static unsigned word_among(Token token, unsigned from, unsigned to) {
    for (unsigned word = from; token.tag == TOKEN_WORD && word < to; word++)
        if (!g_ascii_strcasecmp(token.text, WORDS[word]))
            return word;
    return WORD_NONE;
}

// Moves the lexer past a keyword that begins with this token, and widens the token to it.
static unsigned take_keyword(const Reader *reader, Lexer *lexer, Token *token, uint32_t previous_end) {
    const uint32_t gap = token->place.offset - previous_end;
    const bool opens_line = !previous_end || memchr(lexer->source->text + previous_end, '\n', gap);
    Lexer ahead = *lexer;
    const Token next = lexer_next(&ahead);
    if (!is_symbol(*token, "["))
        return opens_line && (next.tag != TOKEN_SYMBOL || is_symbol(next, "["))
                   ? word_among(*token, WORD_TEST, WORD_NONE)
                   : WORD_NONE;
    const Token closing = lexer_next(&ahead);
    if (next.tag != TOKEN_WORD || !is_symbol(closing, "]") || !(gap || opens_line))
        return WORD_NONE;
    const unsigned part = word_among(next, 0, PART_COUNT);
    if (part != WORD_NONE) {
        token->place = place_join(token->place, closing.place);
        *lexer = ahead;
    } else if (opens_line) {
        Nearest nearest = {.wanted = next.text};
        for (Part known = 0; known < PART_COUNT; known++)
            nearest_offer(&nearest, WORDS[known]);
        diagnose_error(reader->diagnostics, next.place, "there is no section [%s]%s", next.text,
                       nearest_hint(&nearest, reader->arena));
    }
    return part;
}

static void claim_name(Parser *parser, GHashTable *names, const Token *name, const char *what) {
    if (!parser->failed && !g_hash_table_insert(names, (void *)name->text, (void *)name))
        parser_fail(parser, name->place, "there are two %s named '%s'; rename one", what, name->text);
}

static void read_test(Reader *reader, Parser *parser) {
    reader->test = ARENA_NEW(reader->arena, AbstractTest);
    reader->test->name = parse_name(parser);
    claim_name(parser, reader->tests, &reader->test->name, "tests");
    g_ptr_array_add(reader->script->tests, reader->test);
}

static void read_define(const Reader *reader, Parser *parser) {
    parser->in_brackets = true;
    Definition *definition = parse_definition(parser);
    if (!parser->failed &&
        !g_hash_table_insert(reader->script->defines, (void *)definition->name, definition))
        parser_fail(parser, definition->place, "'%s' is defined twice; rename one", definition->name);
}

// states: name ["(" name ")"] {"," states}
static void read_states(const Reader *reader, Parser *parser) {
    do {
        State *state = ARENA_NEW(reader->arena, State);
        state->name = parse_name(parser);
        claim_name(parser, reader->states, &state->name, "states");
        state->has_parameter = parser_accept(parser, "(");
        if (state->has_parameter) {
            parse_name(parser);
            parser_expect(parser, ")");
        }
        if (reader->script->states->len == MOST_STATES)
            parser_fail(parser, state->name.place, "there are more than %d states; give one a parameter",
                        MOST_STATES);
        g_ptr_array_add(reader->script->states, state);
    } while (parser_accept(parser, ","));
}

static void read_part(const Reader *reader, Parser *parser, unsigned part, Place head) {
    if (!reader->test)
        parser_fail(parser, head, "[%s] belongs to no test; put 'test NAME' before it", WORDS[part]);
    else if (reader->test->parts[part])
        parser_fail(parser, head, "this test has a [%s] already; join the two with '&'", WORDS[part]);
    else
        reader->test->parts[part] = parse_formula(parser);
}

static void read_block(Reader *reader, unsigned word, Place head, uint32_t end) {
    const uint32_t start = head.offset + head.length;
    Parser parser = parser_new(reader->arena, reader->lexicon, (Place){head.source, start, end - start},
                               reader->diagnostics);
    if (word >= PART_COUNT)
        reader->test = NULL;
    if (word < PART_COUNT)
        read_part(reader, &parser, word, head);
    else if (word == WORD_TEST)
        read_test(reader, &parser);
    else if (word == WORD_DEFINE)
        read_define(reader, &parser);
    else if (word == WORD_STATE)
        read_states(reader, &parser);
    else if (word == WORD_EXPOSE && reader->script->state_port.text)
        parser_fail(&parser, head, "the state is exposed already");
    else if (word == WORD_EXPOSE)
        reader->script->state_port = parse_name(&parser);
    if (parser.token.tag != TOKEN_END)
        parser_expected(&parser, word <= WORD_TEST ? "a section such as [from], or the next test"
                                                   : "'test', 'define', 'state' or 'expose'");
}

static void check_whole(const Script *script, Diagnostics *diagnostics) {
    if (!script->tests->len)
        diagnose_error(diagnostics, (Place){script->source, 0, 0}, "this file has no test");
    else if (!script->states->len)
        diagnose_error(diagnostics, (Place){script->source, 0, 0},
                       "this file has no states; list them after 'state', the initial one first");
    for (guint i = 0; i < script->tests->len; i++) {
        const AbstractTest *test = script->tests->pdata[i];
        if (!test->parts[PART_FROM])
            diagnose_error(diagnostics, test->name.place, "the test '%s' has no [from]", test->name.text);
        else if (!test->parts[PART_WHEN] && !test->parts[PART_FAILING])
            diagnose_error(diagnostics, test->name.place,
                           "the test '%s' has no stimulus; give it a [when] or a [failing]", test->name.text);
    }
}

const Script *script_read(Arena *arena, const Lexicon *lexicon, const char *path, Diagnostics *diagnostics) {
    const Source *source = source_read(arena, (FileName){path, NOWHERE}, diagnostics);
    if (!source)
        return NULL;
    const unsigned errors = diagnostics_errors(diagnostics);
    Script *script = ARENA_NEW(arena, Script);
    *script = (Script){source, arena_list(arena), arena_list(arena), .defines = arena_name_table(arena)};
    Reader reader = {
        arena, lexicon, diagnostics, script, NULL, arena_name_table(arena), arena_name_table(arena)};
    Lexer lexer = {arena, lexicon, source, 0, source->length};
    unsigned word = WORD_NONE;
    Place head = {source, 0, 0};
    for (bool more = true; more && diagnostics_errors(diagnostics) == errors;) {
        const uint32_t previous_end = lexer.offset;
        Token token = lexer_next(&lexer);
        more = token.tag != TOKEN_END && token.tag != TOKEN_BAD;
        const unsigned next = more ? take_keyword(&reader, &lexer, &token, previous_end) : WORD_NONE;
        if (more && next == WORD_NONE)
            continue;
        read_block(&reader, word, head, more ? token.place.offset : source->length);
        word = next;
        head = token.place;
    }
    if (diagnostics_errors(diagnostics) == errors)
        check_whole(script, diagnostics);
    return diagnostics_errors(diagnostics) == errors ? script : NULL;
}
