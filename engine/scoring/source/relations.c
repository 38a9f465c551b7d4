// Sites as a data set, and the way back from a mutant of that to choices at sites.
//
// A single fault tries each value of a column in each cell. So that this stays linear in the size of the
// source, sites come in batches, each with columns and types of its own.
#include "datasets/builder.h"
#include "engine/scoring/source/model.h"

#include <string.h>

enum { SITES_PER_BATCH = 256, BLOCKS_PER_BATCH = 64 };

// What a column's keys and values stand for.
typedef struct Part {
    const Domain *values;
    const uint32_t *sites; // by key; NULL in a column of blocks
    const Block *blocks;
    size_t prefix; // of the names of the values, which makes them unique
} Part;

typedef struct Relater {
    Arena *arena;
    Code *code;
    Dataset *dataset;
    Diagnostics *diagnostics;
    const Domain *nodes;
    bool sound;
} Relater;

static const char *family_name(OperatorFamily family) {
    static const char *const NAMES[FAMILY_COUNT] = {
        [FAMILY_EMPTIED] = "block",         [FAMILY_SWAPPED] = "swap",
        [FAMILY_DELETED] = "deletion",      [FAMILY_ADDED] = "addition",
        [FAMILY_CONDITION] = "condition",   [FAMILY_RELATIONAL] = "relational",
        [FAMILY_LOGICAL] = "logical",       [FAMILY_ARITHMETIC] = "arithmetic",
        [FAMILY_BITWISE] = "bitwise",       [FAMILY_CONSTANT] = "constant",
        [FAMILY_ENUMERATOR] = "enumerator", [FAMILY_VARIABLE] = "variable"};
    return NAMES[family];
}

static uint32_t element(const Relater *relater, Domain *domain, const char *text) {
    const char *name = arena_printf(relater->arena, "%s %s", domain->name, text);
    return dataset_add_element(relater->dataset, domain, name, NOWHERE, relater->diagnostics)->index;
}

static uint32_t numbered(const Relater *relater, Domain *domain, uint32_t number) {
    return element(relater, domain, arena_printf(relater->arena, "%u", number));
}

static Domain *batch_domain(const Relater *relater, const char *name, uint32_t batch) {
    return dataset_domain(relater->dataset, arena_printf(relater->arena, "%s#%u", name, batch));
}

static void relate(GArray *entries, uint32_t key, uint32_t value) {
    const Entry entry = {.key = value_number(key), .value = value_number(value)};
    g_array_append_val(entries, entry);
}

static GArray *entries_new(const Relater *relater) {
    return arena_vector(relater->arena, sizeof(Entry));
}

// A column is of the subject if it has a part.
static void add_column(Relater *relater, const char *name, const Domain *keys, const Domain *values,
                       GArray *entries, const Part *part) {
    if (!entries->len)
        return;
    name = arena_printf(relater->arena, "%s of %s", name, keys->name);
    const ColumnDraft draft = {.column = {.name = name,
                                          .identifier = name,
                                          .path = name,
                                          .shape = part && part->blocks ? SHAPE_LIST : SHAPE_RELATION,
                                          .kind = part && part->sites ? KIND_FUNCTIONAL : 0,
                                          .subject = part != NULL},
                               .key = {.type = keys->type},
                               .value = {.type = values->type},
                               .entries = entries};
    relater->sound &= column_build(relater->dataset, &draft, relater->diagnostics);
    g_array_append_vals(relater->code->parts, part ? part : &(Part){0}, 1);
}

static void relate_family(Relater *relater, const Domain *keys, const uint32_t *sites, OperatorFamily family,
                          uint32_t batch) {
    Domain *values = batch_domain(relater, family_name(family), batch);
    GArray *cells = entries_new(relater);
    GArray *kin = entries_new(relater);
    for (uint32_t key = 0; key < keys->elements->len; key++) {
        const CodeSite *site = code_site(relater->code, sites[key]);
        if (site->family != family)
            continue;
        const uint32_t value = element(relater, values, site->value);
        relate(cells, key, value);
        for (uint32_t i = 0; i < site->count; i++)
            relate(kin, value, element(relater, values, site->variants[i].value));
    }
    add_column(relater, family_name(family), keys, values, cells,
               &(Part){values, sites, NULL, strlen(values->name) + 1});
    add_column(relater, "scope and type", values, values, kin, NULL);
}

static void relate_sites(Relater *relater, const uint32_t *sites, uint32_t count, uint32_t batch) {
    Domain *keys = batch_domain(relater, "site", batch);
    GArray *holders = entries_new(relater);
    for (uint32_t i = 0; i < count; i++)
        relate(holders, numbered(relater, keys, i), code_site(relater->code, sites[i])->holder);
    add_column(relater, "holder", keys, relater->nodes, holders, NULL);
    for (OperatorFamily family = FAMILY_CONDITION; family < FAMILY_COUNT; family++)
        relate_family(relater, keys, sites, family, batch);
}

static const char *statement_name(Arena *arena, const Block *block, Span span) {
    return arena_printf(arena, "%u %u", span.start, block->file);
}

static void relate_blocks(Relater *relater, const Block *blocks, uint32_t count, uint32_t batch) {
    Domain *keys = batch_domain(relater, "run", batch);
    Domain *values = batch_domain(relater, "statement", batch);
    GArray *cells = entries_new(relater);
    GArray *holders = entries_new(relater);
    GArray *kin = entries_new(relater);
    for (const Block *block = blocks; block < blocks + count; block++) {
        const uint32_t key = numbered(relater, keys, (uint32_t)(block - blocks));
        uint32_t value = 0;
        relate(holders, key, block->holder);
        for (guint i = 0; i < block->statements->len; i++) {
            const Span span = g_array_index(block->statements, Statement, i).span;
            relate(cells, key, value = element(relater, values, statement_name(relater->arena, block, span)));
        }
        if (block->added != NO_SITE)
            relate(kin, value,
                   element(relater, values, statement_name(relater->arena, block, block->addition)));
    }
    add_column(relater, "statements", keys, values, cells,
               &(Part){values, NULL, blocks, strlen(values->name) + 1});
    add_column(relater, "holder", keys, relater->nodes, holders, NULL);
    add_column(relater, "scope", values, values, kin, NULL);
}

static const char *value_name(const Part *part, uint32_t value) {
    return (const char *)part->values->elements->pdata[value] + part->prefix;
}

// Keeps the choices in order. False if there is no such site, or it clashes with one that was chosen.
static bool choose(const Code *code, Choices *choices, uint32_t number, uint32_t variant) {
    if (number == NO_SITE || choices->count == MOST_CHOICES)
        return false;
    const CodeSite *site = code_site(code, number);
    uint32_t at = 0;
    for (uint32_t i = 0; i < choices->count; i++) {
        const CodeSite *other = code_site(code, choices->items[i].site);
        if (other->file != site->file || spans_overlap(other->span, site->span))
            return false;
        at += other->span.start < site->span.start;
    }
    memmove(choices->items + at + 1, choices->items + at, (choices->count++ - at) * sizeof *choices->items);
    choices->items[at] = (Choice){site->file, number, (uint8_t)variant};
    return true;
}

static bool choose_at_site(const Code *code, Choices *choices, const Part *part, const Edit *edit) {
    const CodeSite *site = code_site(code, part->sites[edit->key]);
    for (uint32_t i = 0; edit->cell.count == 1 && edit_before(edit).count && i < site->count; i++)
        if (!strcmp(site->variants[i].value, value_name(part, edit->cell.items[0])))
            return choose(code, choices, part->sites[edit->key], i + 1);
    return false;
}

static bool is_addition(const Part *part, const Block *block, uint32_t value) {
    char *rest = NULL;
    return g_ascii_strtoull(value_name(part, value), &rest, 10) == block->addition.start &&
           g_ascii_strtoull(rest, NULL, 10) == block->file;
}

// The new list must come from the old by one addition, or by deletions and swaps of neighbours.
static bool choose_in_block(const Code *code, Choices *choices, const Part *part, const Edit *edit) {
    const Block *block = &part->blocks[edit->key];
    const Cell before = edit_before(edit);
    const Cell after = edit->cell;
    if (!after.count && before.count > 1)
        return choose(code, choices, block->emptied, 1);
    if (after.count > before.count)
        return cell_equal(before, (Cell){after.items, after.count - 1}) &&
               is_addition(part, block, after.items[before.count]) && choose(code, choices, block->added, 1);
    uint32_t taken = 0;
    for (uint32_t i = 0; i < before.count; i++) {
        const Statement *statement = &g_array_index(block->statements, Statement, i);
        const bool swapped = i + 1 < before.count && taken + 1 < after.count &&
                             after.items[taken] == before.items[i + 1] &&
                             after.items[taken + 1] == before.items[i];
        if (taken < after.count && after.items[taken] == before.items[i])
            taken++;
        else if (!choose(code, choices, swapped ? statement->swapped : statement->deleted, 1))
            return false;
        taken += swapped ? 2 : 0;
        i += swapped;
    }
    return taken == after.count;
}

Choices code_choices(const Code *code, const Mutant *mutant) {
    Choices choices = {0};
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        const Part *part = &g_array_index(code->parts, Part, edit->column->index);
        if (!(part->sites ? choose_at_site : choose_in_block)(code, &choices, part, edit))
            return (Choices){0};
    }
    return choices;
}

bool code_switchable(const Code *code, const Choices *choices, const Word *off) {
    for (const Choice *choice = choices->items; choice < choices->items + choices->count; choice++)
        if (!code_site(code, choice->site)->switchable || (off && bits_has(off, choice->site)))
            return false;
    return true;
}

static bool admits(const void *own, const Mutant *mutant) {
    return code_choices(own, mutant).count > 0;
}

static Account account(Arena *arena, const void *own, const Mutant *mutant) {
    const Code *code = own;
    const Choices choices = code_choices(code, mutant);
    const CodeSite *first = code_site(code, choices.items[0].site);
    Splice *splices = ARENA_ARRAY(arena, Splice, choices.count);
    const char *sentence = NULL;
    for (uint32_t i = 0; i < choices.count; i++) {
        const Variant *variant = choice_variant(code, choices.items[i]);
        splices[i] = (Splice){{code_source(code, choices.items[i].file), variant->span.start,
                               variant->span.end - variant->span.start},
                              variant->replacement};
        sentence = i ? arena_printf(arena, "%s, and %s", sentence, variant->sentence) : variant->sentence;
    }
    return (Account){
        choices.count > 1 ? "compound" : family_name(first->family), first->unit->name, sentence,
        (Place){code_source(code, first->file), first->focus, 0},    splices,           choices.count};
}

bool code_relate(Arena *arena, Code *code, Diagnostics *diagnostics) {
    Dataset *dataset = dataset_new(arena, "source");
    Domain *nodes = dataset_domain(dataset, "node");
    Relater relater = {arena, code, dataset, diagnostics, nodes, true};
    GArray *tree = entries_new(&relater);
    GArray *sites = arena_vector(arena, sizeof(uint32_t));
    code->parts = arena_vector(arena, sizeof(Part));
    for (uint32_t i = 0; i < code->files->len; i++)
        g_ptr_array_add(dataset->sources, (void *)code_source(code, i));
    for (uint32_t i = 0; i < code->holders->len; i++)
        relate(tree, numbered(&relater, nodes, i), g_array_index(code->holders, uint32_t, i));
    add_column(&relater, "parent", nodes, nodes, tree, NULL);
    for (uint32_t i = 0; i < code->sites->len; i++)
        if (code_site(code, i)->family >= FAMILY_CONDITION)
            g_array_append_val(sites, i);
    for (uint32_t i = 0; i < sites->len; i += SITES_PER_BATCH)
        relate_sites(&relater, &g_array_index(sites, uint32_t, i), MIN(SITES_PER_BATCH, sites->len - i),
                     i / SITES_PER_BATCH);
    for (uint32_t i = 0; i < code->blocks->len; i += BLOCKS_PER_BATCH)
        relate_blocks(&relater, &g_array_index(code->blocks, Block, i),
                      MIN(BLOCKS_PER_BATCH, code->blocks->len - i), i / BLOCKS_PER_BATCH);
    code->subject =
        (Subject){dataset, project_new(arena), code, admits, account, "c", code->omissions, code_prove};
    return relater.sound;
}
