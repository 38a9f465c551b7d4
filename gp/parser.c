// Recursive descent, led by the sort that is due. Each function returns its subtree as a program. After an
// error the parser stands at the end of the text.
#include "gp/notation.h"

#include "base/source.h"
#include "base/text.h"

#include <string.h>

typedef struct Reader {
    Arena *arena;
    Diagnostics *diagnostics;
    Place word; // the current one; empty at the end
    const char *text;
    uint32_t end;
    unsigned depth;
    bool failed;
} Reader;

static const char *const SORT_NAMES[SORT_COUNT] = {"'pick'",   "a step",          "a condition",
                                                   "a number", "a set of values", "a set of keys"};

static const char *const SYNONYMS[][2] = {{"∈", "in"},  {":", "in"}, {"∉", "notin"},       {"∧", "and"},
                                          {"&", "and"}, {"∨", "or"}, {"replace", "mutate"}};

static bool is_wordy(char character) {
    return g_ascii_isalnum(character) || character == '-' || character == '_';
}

static void advance(Reader *reader) {
    const char *text = reader->word.source->text;
    const char *end = text + reader->end;
    const char *start = reader->failed ? end : text + reader->word.offset + reader->word.length;
    while (start < end && (text_is_blank(g_utf8_get_char(start)) || *start == ';'))
        start = g_utf8_next_char(start);
    const char *stop = start < end ? g_utf8_next_char(start) : start;
    while (is_wordy(*start) && stop < end && is_wordy(*stop))
        stop++;
    reader->word = (Place){reader->word.source, (uint32_t)(start - text), (uint32_t)(stop - start)};
    reader->text = arena_text(reader->arena, start, reader->word.length);
    for (size_t i = 0; i < G_N_ELEMENTS(SYNONYMS); i++)
        if (!strcmp(reader->text, SYNONYMS[i][0]))
            reader->text = SYNONYMS[i][1];
}

static bool at(const Reader *reader, const char *word) {
    return !strcmp(reader->text, word);
}

static bool accept(Reader *reader, const char *word) {
    const bool found = at(reader, word);
    if (found)
        advance(reader);
    return found;
}

static Program fail(Reader *reader, const char *message) {
    if (!reader->failed)
        diagnose_error(reader->diagnostics, reader->word, "%s", message);
    reader->failed = true;
    advance(reader);
    return (Program){0};
}

static Program expected(Reader *reader, const char *what, const char *hint) {
    const char *found =
        *reader->text ? arena_printf(reader->arena, "'%s'", reader->text) : "the end of the mutator";
    return fail(reader, arena_printf(reader->arena, "expected %s, but found %s%s", what, found, hint));
}

static Program expected_sort(Reader *reader, Sort sort) {
    g_autoptr(GString) words = g_string_new("; use one of:");
    const char *last = "";
    for (Gene gene = 0; gene < SYMBOL_COUNT; gene++) {
        const Symbol *symbol = symbol_of(gene);
        if (symbol->sort != sort || symbol->opcode == DO_SEQUENCE || symbol_is_infix(symbol) ||
            !strcmp(symbol->spelling, last))
            continue;
        last = symbol->spelling;
        g_string_append_printf(words, " %s", last);
    }
    if (sort == SORT_CONDITION)
        g_string_append(words, ", or a comparison such as card img > 1");
    return expected(reader, SORT_NAMES[sort], sort == SORT_PROGRAM ? "" : words->str);
}

static Program too_long(Reader *reader) {
    return fail(reader,
                arena_printf(reader->arena, "a mutator may have at most %d symbols", LONGEST_PROGRAM));
}

static Program join(Reader *reader, Gene gene, const Program *operands) {
    Program joined = {1, {gene}};
    for (unsigned i = 0; i < symbol_of(gene)->arity; i++) {
        if (joined.length + operands[i].length > LONGEST_PROGRAM)
            return too_long(reader);
        memcpy(joined.genes + joined.length, operands[i].genes, operands[i].length);
        joined.length += operands[i].length;
    }
    return joined;
}

static Program parse_sort(Reader *reader, Sort sort);

static bool at_sort(const Reader *reader, Sort sort) {
    return symbol_find(sort, reader->text) != SYMBOL_COUNT;
}

static Program parse_prefixed(Reader *reader, Sort sort) {
    Gene gene = symbol_find(sort, reader->text);
    if (gene == SYMBOL_COUNT || symbol_is_infix(symbol_of(gene)))
        return expected_sort(reader, sort);
    advance(reader);
    if (symbol_of(gene)->opcode == DO_REMOVE && at_sort(reader, SORT_NUMBER))
        gene = symbol_for(DO_REMOVE_AT);
    Program operands[MOST_OPERANDS] = {0};
    for (unsigned i = 0; i < symbol_of(gene)->arity; i++)
        operands[i] = parse_sort(reader, symbol_of(gene)->operands[i]);
    return join(reader, gene, operands);
}

static Program parse_bracketed(Reader *reader, Sort sort) {
    const Program inner = parse_sort(reader, sort);
    return accept(reader, ")") ? inner : expected(reader, "')'", "");
}

static Program parse_comparison(Reader *reader, Sort sort) {
    Program operands[MOST_OPERANDS] = {parse_sort(reader, sort)};
    const bool greater = at(reader, ">");
    const Gene gene = symbol_find(SORT_CONDITION, greater ? "<" : reader->text);
    if (gene == SYMBOL_COUNT || symbol_of(gene)->operands[0] != sort)
        return expected(reader, sort == SORT_NUMBER ? "'<', '>' or '='" : "'in' or 'notin'", "");
    advance(reader);
    operands[greater] = operands[0];
    operands[!greater] = parse_sort(reader, sort);
    return join(reader, gene, operands);
}

static Program parse_test(Reader *reader) {
    if (accept(reader, "("))
        return parse_bracketed(reader, SORT_CONDITION);
    if (at_sort(reader, SORT_NUMBER))
        return parse_comparison(reader, SORT_NUMBER);
    if (at(reader, "some") || at_sort(reader, SORT_VALUES))
        return parse_comparison(reader, SORT_VALUES);
    return parse_prefixed(reader, SORT_CONDITION);
}

// `and` binds more tightly than `or`.
static Program parse_junction(Reader *reader, Opcode opcode) {
    const Gene gene = symbol_for(opcode);
    Program operands[MOST_OPERANDS] = {opcode == DO_OR ? parse_junction(reader, DO_AND) : parse_test(reader)};
    while (accept(reader, symbol_of(gene)->spelling)) {
        operands[1] = opcode == DO_OR ? parse_junction(reader, DO_AND) : parse_test(reader);
        operands[0] = join(reader, gene, operands);
    }
    return operands[0];
}

static Program parse_if(Reader *reader) {
    Program operands[MOST_OPERANDS] = {parse_sort(reader, SORT_CONDITION)};
    accept(reader, "then");
    operands[1] = parse_sort(reader, SORT_BLOCK);
    operands[2] =
        accept(reader, "else") ? parse_sort(reader, SORT_BLOCK) : (Program){1, {symbol_for(DO_SKIP)}};
    accept(reader, "end");
    return join(reader, symbol_for(DO_IF), operands);
}

static Program parse_block(Reader *reader) {
    Program operands[MOST_OPERANDS] = {accept(reader, "if") ? parse_if(reader)
                                                            : parse_prefixed(reader, SORT_BLOCK)};
    if (at(reader, "") || at(reader, "else") || at(reader, "end"))
        return operands[0];
    operands[1] = parse_sort(reader, SORT_BLOCK);
    return join(reader, symbol_for(DO_SEQUENCE), operands);
}

static Program parse_sort(Reader *reader, Sort sort) {
    if (++reader->depth > 2 * LONGEST_PROGRAM)
        return too_long(reader);
    if (sort == SORT_VALUES || sort == SORT_KEYS)
        accept(reader, "some");
    const Program program = sort == SORT_BLOCK       ? parse_block(reader)
                            : sort == SORT_CONDITION ? parse_junction(reader, DO_OR)
                            : accept(reader, "(")    ? parse_bracketed(reader, sort)
                                                     : parse_prefixed(reader, sort);
    reader->depth--;
    return program;
}

bool program_parse(Place span, Program *program, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    Reader reader = {arena, diagnostics, {span.source, span.offset, 0}, "", span.offset + span.length,
                     0,     false};
    advance(&reader);
    *program = parse_sort(&reader, SORT_PROGRAM);
    if (!at(&reader, ""))
        expected(&reader, "the end of the mutator", "");
    return !reader.failed;
}

Program program_of(const char *text) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Source *source = source_from_text(arena, "<mutator>", text);
    Program program;
    if (!program_parse((Place){source, 0, source->length}, &program, diagnostics))
        g_error("%s", diagnostics_text(diagnostics));
    return program;
}
