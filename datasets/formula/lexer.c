#include "datasets/formula/lexer.h"

#include "base/text.h"

#include <string.h>

enum { LONGEST_SYMBOL = 6, BYTE_VALUES = 256 };

typedef struct Spelling {
    const char *text;
    const Operator *leading;
    const Operator *trailing;
} Spelling;

struct Lexicon {
    GHashTable *spellings;
    unsigned char longest[BYTE_VALUES]; // symbol that starts with this byte
};

static Spelling *add_spelling(Arena *arena, Lexicon *lexicon, const char *text) {
    Spelling *spelling = g_hash_table_lookup(lexicon->spellings, text);
    if (spelling)
        return spelling;
    spelling = ARENA_NEW(arena, Spelling);
    spelling->text = arena_string(arena, text);
    g_hash_table_insert(lexicon->spellings, (void *)spelling->text, spelling);
    unsigned char *longest = &lexicon->longest[(unsigned char)*text];
    if (!g_ascii_isalpha(*text))
        *longest = MAX(*longest, (unsigned char)strlen(text));
    return spelling;
}

const Lexicon *lexicon_new(Arena *arena) {
    // Each mark of punctuation, and what the parser knows it as.
    static const char *const PUNCTUATION[][2] = {
        {"(", "("}, {")", ")"}, {"{", "{"}, {"}", "}"}, {"[", "["}, {"]", "]"}, {",", ","},   {".", "."},
        {"|", "|"}, {"∣", "|"}, {"·", "·"}, {"⋅", "·"}, {"•", "·"}, {"∙", "·"}, {"==", "=="}, {"≙", "=="},
    };
    Lexicon *lexicon = ARENA_NEW(arena, Lexicon);
    lexicon->spellings = arena_name_table(arena);
    for (size_t i = 0; i < G_N_ELEMENTS(PUNCTUATION); i++)
        add_spelling(arena, lexicon, PUNCTUATION[i][0])->text = PUNCTUATION[i][1];
    for (size_t row = 0; row < operator_rows(); row++) {
        const Operator *meaning = operator_row(row);
        if (meaning->form == FORM_TEMPORAL)
            continue;
        g_auto(GStrv) texts = g_strsplit(meaning->spellings, " ", -1);
        for (char **text = texts; *text; text++) {
            Spelling *spelling = add_spelling(arena, lexicon, *text);
            if (meaning->form == FORM_INFIX || meaning->form == FORM_POSTFIX)
                spelling->trailing = meaning;
            else
                spelling->leading = meaning;
        }
    }
    return lexicon;
}

static const char *here(const Lexer *lexer) {
    return lexer->source->text + lexer->offset;
}

static Token finish(Lexer *lexer, TokenTag tag, const char *end, const char *text) {
    const uint32_t length = (uint32_t)(end - here(lexer));
    const Token token = {.tag = tag, .place = {lexer->source, lexer->offset, length}, .text = text};
    lexer->offset += length;
    return token;
}

static const char *pragma_label(Arena *arena, const char *comment, const char *end) {
    if (comment[2] != '@')
        return NULL;
    char *text = text_tidy(arena, comment + 3, (size_t)(end - comment - 3));
    return g_str_has_prefix(text, "label ") ? g_strstrip(g_strdelimit(text + strlen("label "), "\"", ' '))
                                            : NULL;
}

// Returns false at a comment that never ends.
static bool skip_blanks(Lexer *lexer, const char **label) {
    const char *end = lexer->source->text + lexer->end;
    while (lexer->offset < lexer->end) {
        const char *at = here(lexer);
        const char *next = NULL;
        if (at[0] == '/' && at[1] == '/') {
            next = at + strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            next = strstr(at + 2, "*/");
            if (!next || next + 2 > end)
                return false;
            const char *named = pragma_label(lexer->arena, at, next);
            *label = named ? named : *label;
            next += 2;
        } else if ((unsigned char)*at < 0x80 ? g_ascii_isspace(*at) : text_is_blank(g_utf8_get_char(at))) {
            next = g_utf8_next_char(at);
        } else {
            break;
        }
        lexer->offset += (uint32_t)(MIN(next, end) - at);
    }
    return true;
}

static bool continues_word(const char *at) {
    if ((unsigned char)*at < 0x80)
        return g_ascii_isalnum(*at) || *at == '_';
    const gunichar character = g_utf8_get_char(at);
    return g_unichar_isalpha(character) || g_unichar_isdigit(character) || g_unichar_ismark(character);
}

static Token spelled(Token token, const Spelling *spelling) {
    if (spelling) {
        token.leading = spelling->leading;
        token.trailing = spelling->trailing;
    }
    return token;
}

static Token word(Lexer *lexer) {
    const char *start = here(lexer);
    const char *end = start;
    bool digits = true;
    for (; continues_word(end); end = g_utf8_next_char(end))
        digits = digits && g_ascii_isdigit(*end);
    while (!digits && end[0] == ':' && end[1] == ':' && continues_word(end + 2)) // module::name
        for (end += 2; continues_word(end);)
            end = g_utf8_next_char(end);
    if (digits && end[0] == '.' && g_ascii_isdigit(end[1]))
        end += 1 + strspn(end + 1, "0123456789");
    const char *text = arena_text(lexer->arena, start, (size_t)(end - start));
    return spelled(finish(lexer, digits ? TOKEN_NUMBER : TOKEN_WORD, end, text),
                   g_hash_table_lookup(lexer->lexicon->spellings, text));
}

static Token quoted(Lexer *lexer, const char *closing, TokenTag tag) {
    const char *first = g_utf8_next_char(here(lexer));
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *at = first; *at && *at != '\n'; at++) {
        if (!strncmp(at, closing, strlen(closing)))
            return finish(lexer, tag, at + strlen(closing), arena_string(lexer->arena, text->str));
        if (*at == '\\' && (at[1] == *closing || at[1] == '\\'))
            at++;
        g_string_append_c(text, *at);
    }
    return finish(lexer, TOKEN_BAD, first, "this quotation is not closed on its line");
}

static const Spelling *longest_symbol(const Lexer *lexer, size_t *length) {
    char text[LONGEST_SYMBOL + 1] = {0};
    *length = MIN(lexer->lexicon->longest[(unsigned char)*here(lexer)], lexer->end - lexer->offset);
    memcpy(text, here(lexer), *length);
    for (; *length; text[--*length] = '\0') {
        const Spelling *spelling = g_hash_table_lookup(lexer->lexicon->spellings, text);
        if (spelling)
            return spelling;
    }
    return NULL;
}

static Token token_here(Lexer *lexer) {
    const char *at = here(lexer);
    size_t length = 0;
    const Spelling *spelling = longest_symbol(lexer, &length);
    if (spelling)
        return spelled(finish(lexer, TOKEN_SYMBOL, at + length, spelling->text), spelling);
    if (continues_word(at))
        return word(lexer);
    if (*at == '`')
        return quoted(lexer, "`", TOKEN_QUOTED);
    if (*at == '"')
        return quoted(lexer, "\"", TOKEN_STRING);
    if (g_utf8_get_char(at) == 0x201C)
        return quoted(lexer, "”", TOKEN_STRING);
    return finish(
        lexer, TOKEN_BAD, g_utf8_next_char(at),
        arena_printf(lexer->arena, "the character U+%04X means nothing in a formula", g_utf8_get_char(at)));
}

Token lexer_next(Lexer *lexer) {
    const uint32_t after_last = lexer->offset;
    const char *label = NULL;
    if (!skip_blanks(lexer, &label))
        return finish(lexer, TOKEN_BAD, here(lexer) + 2, "this comment is never closed");
    if (lexer->offset >= lexer->end)
        return (Token){
            .tag = TOKEN_END, .place = {lexer->source, MIN(after_last, lexer->end), 0}, .text = ""};
    Token token = token_here(lexer);
    token.label = label;
    return token;
}
