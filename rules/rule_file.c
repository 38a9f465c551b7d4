// A file is first cut into blocks at its keywords, in a copy whose comments are blanked. Each block is then
// read by its own function.
#include "rules/rule_file.h"

#include "base/text.h"
#include "datasets/formula/parser.h"
#include "rules/modules.h"
#include "rules/sections.h"

#include <string.h>

typedef enum Keyword {
    KEYWORD_FOR,
    KEYWORD_CLAIM,
    KEYWORD_SENSITIVITY,
    KEYWORD_FORMAL,
    KEYWORD_REPORT,
    KEYWORD_RULE,
    KEYWORD_DEFINE,
    KEYWORD_INCLUDE,
    KEYWORD_NONE,
} Keyword;

static const char *const KEYWORDS[] = {"[for]", "[it holds that]", "[sensitivity]", "[formal]", "[report]",
                                       "rule",  "define",          "include"};

typedef struct Block {
    Keyword keyword;
    Place head;
    Place body;
} Block;

typedef struct FileReader {
    SectionReader sections;
    RuleBook *book;
    const Source *source;
    Module *module;
    RuleText *rule; // being read
    unsigned seen;  // its sections, as bits
} FileReader;

static const char *after_quotation(const char *at) {
    const char *end = *at == '"' || *at == '`' ? strpbrk(at + 1, *at == '"' ? "\"\n" : "`\n") : NULL;
    return end && *end == *at ? end + 1 : at + 1;
}

// Blanks of any kind become spaces too. The `//` of an address such as https://… starts no comment.
static char *without_comments(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    char *text = arena_text(arena, source->text, source->length);
    for (char *at = text; *at;) {
        const char *end = NULL;
        if (at[0] == '/' && at[1] == '/' && (at == text || at[-1] != ':')) {
            end = at + strcspn(at, "\n");
        } else if (at[0] == '/' && at[1] == '*') {
            end = strstr(at + 2, "*/");
            if (!end) {
                diagnose_error(diagnostics, (Place){source, (uint32_t)(at - text), 2},
                               "this comment is never closed");
                return NULL;
            }
            end += 2;
        } else if (((unsigned char)*at & 0xC0) != 0x80 && text_is_blank(g_utf8_get_char(at))) {
            end = g_utf8_next_char(at);
        } else {
            at += after_quotation(at) - at;
        }
        for (; end && at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
    return text;
}

static Keyword keyword_at(const char *text, const char *at, Keyword current) {
    const char *line = at;
    while (line > text && line[-1] == ' ')
        line--;
    const bool first_on_line = line == text || line[-1] == '\n';
    const bool in_prose = current == KEYWORD_FOR || current == KEYWORD_CLAIM;
    for (Keyword keyword = 0; keyword < KEYWORD_NONE && (first_on_line || line < at); keyword++) {
        const size_t length = strlen(KEYWORDS[keyword]);
        if (g_ascii_strncasecmp(at, KEYWORDS[keyword], length))
            continue;
        if (keyword < KEYWORD_RULE)
            return keyword;
        if (keyword == KEYWORD_INCLUDE && !module_is_named_at(at + length))
            continue;
        if (first_on_line && !(in_prose && line < at) && (!at[length] || g_ascii_isspace(at[length])))
            return keyword;
    }
    return KEYWORD_NONE;
}

// A line that starts `[fromal]` is a slip. One that starts `[a]` in a formula is a sequence.
static void check_unknown_section(const FileReader *reader, const char *at, Keyword current) {
    const char *text = reader->sections.plain;
    const size_t length = strspn(at + 1, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ ") + 2;
    const char *line = at;
    while (line > text && line[-1] == ' ')
        line--;
    if (length < strlen("[for]") || at[length - 1] != ']' || (line > text && line[-1] != '\n'))
        return;
    Nearest nearest = {.wanted = arena_text(reader->sections.arena, at, length)};
    for (Keyword keyword = 0; keyword < KEYWORD_RULE; keyword++)
        nearest_offer(&nearest, KEYWORDS[keyword]);
    const char *hint = nearest_hint(&nearest, reader->sections.arena);
    if ((current != KEYWORD_FORMAL && current != KEYWORD_DEFINE) ||
        (*hint && nearest.distance <= 2 && length > strlen("[for]")))
        diagnose_error(reader->sections.diagnostics,
                       (Place){reader->source, (uint32_t)(at - text), (uint32_t)length},
                       "there is no section %s%s", nearest.wanted, hint);
}

static GArray *cut_into_blocks(const FileReader *reader) {
    const char *text = reader->sections.plain;
    GArray *blocks = arena_vector(reader->sections.arena, sizeof(Block));
    Block block = {KEYWORD_NONE, .body = {reader->source, 0, 0}};
    for (const char *at = text;;) {
        const Keyword keyword = *at && *at != ' ' ? keyword_at(text, at, block.keyword) : KEYWORD_NONE;
        if (*at && keyword == KEYWORD_NONE) {
            if (*at == '[')
                check_unknown_section(reader, at, block.keyword);
            at = after_quotation(at);
            continue;
        }
        const uint32_t offset = (uint32_t)(at - text);
        block.body.length = offset - block.body.offset;
        g_array_append_val(blocks, block);
        if (!*at)
            return blocks;
        const uint32_t length = (uint32_t)strlen(KEYWORDS[keyword]);
        block = (Block){keyword, {reader->source, offset, length}, {reader->source, offset + length, 0}};
        at += length;
    }
}

static void finish_rule(FileReader *reader) {
    if (reader->rule && !(reader->seen & 1U << KEYWORD_FORMAL))
        diagnose_error(reader->sections.diagnostics, reader->rule->place,
                       "the rule '%s' has no [formal] section", reader->rule->name);
    reader->rule = NULL;
    reader->seen = 0;
}

static void start_rule(FileReader *reader, const Block *block) {
    Arena *arena = reader->sections.arena;
    Diagnostics *diagnostics = reader->sections.diagnostics;
    const Place place = section_trim(&reader->sections, block->body);
    const char *name = section_unquoted(&reader->sections, place);
    name = *name ? module_qualify(arena, reader->module, name) : name;
    reader->rule = ARENA_NEW(arena, RuleText);
    *reader->rule = (RuleText){.name = name,
                               .place = place,
                               .contracts = arena_vector(arena, sizeof(Contract)),
                               .report = arena_vector(arena, sizeof(Phrase)),
                               .of_pack = names_pack(reader->source->path)};
    const RuleText *twin = g_hash_table_lookup(reader->book->rule_names, name);
    const char *line_end = memchr(reader->sections.plain + place.offset, '\n', place.length);
    if (!*name) {
        diagnose_error(diagnostics, block->head, "a name must follow 'rule'");
    } else if (line_end) {
        const uint32_t offset = (uint32_t)(line_end - reader->sections.plain);
        diagnose_error(diagnostics,
                       section_trim(&reader->sections,
                                    (Place){place.source, offset, place.offset + place.length - offset}),
                       "expected a section, such as [formal], after the rule's name");
        reader->seen = 1U << KEYWORD_FORMAL;
    } else if (twin) {
        diagnose_error(diagnostics, place, "there are two rules named '%s'; rename one", name);
        diagnose_note(diagnostics, twin->place, "the other is here");
    }
    g_hash_table_insert(reader->book->rule_names, (void *)name, reader->rule);
    g_ptr_array_add(reader->book->rules, reader->rule);
    g_ptr_array_add(reader->module->rules, reader->rule);
}

static bool add_define(const RuleBook *book, Definition *definition, Diagnostics *diagnostics) {
    const Definition *twin = g_hash_table_lookup(book->defines, definition->name);
    if (!twin)
        g_hash_table_insert(book->defines, (void *)definition->name, definition);
    if (!twin || !strcmp(twin->text, definition->text))
        return true;
    diagnose_error(diagnostics, definition->place, "'%s' has two different definitions; rename one",
                   definition->name);
    diagnose_note(diagnostics, twin->place, "the other is here");
    return false;
}

// Messages point into the project file, unless YAML's escapes or line folding have changed the formula's
// text.
bool rule_book_define(Arena *arena, const Lexicon *lexicon, RuleBook *book, const ProjectDefine *define,
                      Diagnostics *diagnostics) {
    const char *text = define->formula.text;
    Place span = define->formula.place;
    const char *written =
        span.source ? g_strstr_len(span.source->text + span.offset, span.length, text) : NULL;
    if (written) {
        span = (Place){span.source, (uint32_t)(written - span.source->text), (uint32_t)strlen(text)};
    } else {
        const Source *own =
            source_from_text(arena, arena_printf(arena, "<define %s>", define->name.text), text);
        span = (Place){own, 0, own->length};
    }
    const Definition definition = {.name = define->name.text,
                                   .place = define->name.place,
                                   .body = formula_parse(arena, lexicon, span, diagnostics),
                                   .text = text_tidy(arena, text, strlen(text))};
    return definition.body &&
           add_define(book, arena_copy(arena, &definition, sizeof definition), diagnostics);
}

static void read_define(const FileReader *reader, const Block *block) {
    const SectionReader *sections = &reader->sections;
    Parser parser = parser_new(sections->arena, sections->lexicon, block->body, sections->diagnostics);
    parser.in_brackets = true;
    Definition *definition = parse_definition(&parser);
    if (parser.token.tag != TOKEN_END)
        parser_expected(&parser, "an operator, 'rule' or 'define'");
    if (parser.failed)
        return;
    definition->text = section_prose(sections, block->body);
    if (!names_pack(reader->source->path)) {
        definition->name = module_qualify(sections->arena, reader->module, definition->name);
        g_ptr_array_add(reader->module->defines, definition);
        add_define(reader->book, definition, sections->diagnostics);
        return;
    }
    GPtrArray *defaults = g_hash_table_lookup(reader->book->defaults, definition->name);
    defaults = defaults ? defaults : arena_list(sections->arena);
    g_ptr_array_add(defaults, definition);
    g_hash_table_insert(reader->book->defaults, (void *)definition->name, defaults);
}

static void read_section(FileReader *reader, const Block *block) {
    const SectionReader *sections = &reader->sections;
    RuleText *rule = reader->rule;
    if (!rule || (reader->seen & 1U << block->keyword)) {
        diagnose_error(sections->diagnostics, block->head,
                       rule ? "this rule has a %s already; start another with 'rule NAME'"
                            : "%s belongs to no rule; put 'rule NAME' before it",
                       KEYWORDS[block->keyword]);
        return;
    }
    reader->seen |= 1U << block->keyword;
    switch (block->keyword) {
    case KEYWORD_FOR: rule->scope = section_prose(sections, block->body); break;
    case KEYWORD_CLAIM: rule->claim = section_prose(sections, block->body); break;
    case KEYWORD_SENSITIVITY: section_contracts(sections, block->body, rule->contracts); break;
    case KEYWORD_REPORT: section_report(sections, block->body, rule->report); break;
    default:
        rule->formula = formula_parse(sections->arena, sections->lexicon, block->body, sections->diagnostics);
    }
}

static bool read_module(Arena *arena, const Lexicon *lexicon, RuleBook *book, Module *module,
                        Diagnostics *diagnostics);

static void read_include(const FileReader *reader, const Block *block) {
    const SectionReader *sections = &reader->sections;
    Module *fresh =
        module_include(sections, reader->book, reader->module, section_trim(sections, block->body));
    if (fresh)
        read_module(sections->arena, sections->lexicon, reader->book, fresh, sections->diagnostics);
}

static void read_block(FileReader *reader, const Block *block) {
    if (block->keyword >= KEYWORD_RULE)
        finish_rule(reader);
    if (block->keyword == KEYWORD_RULE)
        start_rule(reader, block);
    else if (block->keyword == KEYWORD_DEFINE)
        read_define(reader, block);
    else if (block->keyword == KEYWORD_INCLUDE)
        read_include(reader, block);
    else if (block->keyword != KEYWORD_NONE)
        read_section(reader, block);
    else if (section_trim(&reader->sections, block->body).length)
        diagnose_error(reader->sections.diagnostics, section_trim(&reader->sections, block->body),
                       "expected 'rule NAME' or 'define NAME == …'");
}

RuleBook *rule_book_new(Arena *arena) {
    RuleBook *book = ARENA_NEW(arena, RuleBook);
    *book = (RuleBook){arena_list(arena),       arena_list(arena),       arena_name_table(arena),
                       arena_name_table(arena), arena_name_table(arena), arena_list(arena)};
    return book;
}

static bool read_module(Arena *arena, const Lexicon *lexicon, RuleBook *book, Module *module,
                        Diagnostics *diagnostics) {
    const Source *source = module->source;
    const unsigned errors = diagnostics_errors(diagnostics);
    FileReader reader = {
        .sections = {arena, lexicon, without_comments(arena, source, diagnostics), diagnostics},
        .book = book,
        .source = source,
        .module = module};
    const GArray *blocks = reader.sections.plain ? cut_into_blocks(&reader) : NULL;
    if (!blocks || diagnostics_errors(diagnostics) != errors)
        return false;
    g_ptr_array_add(book->sources, (void *)source);
    for (guint i = 0; i < blocks->len; i++)
        read_block(&reader, &g_array_index(blocks, Block, i));
    finish_rule(&reader);
    module_resolve(arena, module);
    return diagnostics_errors(diagnostics) == errors;
}

bool rule_book_read(Arena *arena, const Lexicon *lexicon, RuleBook *book, const Source *source,
                    Diagnostics *diagnostics) {
    return read_module(arena, lexicon, book, module_new(arena, source), diagnostics);
}
