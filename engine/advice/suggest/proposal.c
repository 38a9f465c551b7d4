#include "engine/advice/suggest/proposal.h"

#include "base/progress.h"
#include "engine/advice/suggest/chains.h"

#include <string.h>

enum { LINE_WIDTH = 100 };

// Columns of one type share their expressions, and are one piece of work.
typedef struct Batch {
    GPtrArray *columns; // of Expression
    Arena *arena;
    GPtrArray *proposals;
} Batch;

static Proposal proposal_of(Arena *arena, const Workspace *workspace, const Conjecture *conjecture,
                            const Column *column) {
    const Claim claim = conjecture->claim;
    const bool layout = !conjecture->bound || conjecture->bound->layout || claim == CLAIM_SYMMETRIC;
    const bool whole = conjecture->subject->column && (claim == CLAIM_EQUAL || claim == CLAIM_ORDERED);
    return (Proposal){.wording = wording_of(arena, workspace, conjecture),
                      .column = column,
                      .evidence = conjecture->evidence,
                      .whole = whole,
                      .layout = layout,
                      .near = conjecture->near,
                      .contracts = arena_list(arena)};
}

static void search_batch(const Workspace *workspace, const Vocabulary *vocabulary, const Batch *batch,
                         Progress *progress) {
    g_autoptr(Arena) shared = arena_new();
    Loom shared_loom = loom_new(shared, vocabulary->widest);
    const Expression *first = batch->columns->pdata[0];
    const GPtrArray *chains = chains_between(vocabulary, &shared_loom, first->from, first->to);
    for (guint c = 0; c < batch->columns->len; c++) {
        g_autoptr(Arena) scratch = arena_new();
        Loom loom = loom_new(scratch, vocabulary->widest);
        Inquiry inquiry = {vocabulary, &loom, batch->columns->pdata[c], NULL,
                           arena_vector(scratch, sizeof(Conjecture))};
        inquiry.others = inquiry_others(&inquiry, chains);
        find_conjectures(&inquiry);
        for (guint i = 0; i < inquiry.conjectures->len; i++) {
            const Proposal proposal =
                proposal_of(batch->arena, workspace, &g_array_index(inquiry.conjectures, Conjecture, i),
                            inquiry.column->column);
            g_ptr_array_add(batch->proposals, arena_copy(batch->arena, &proposal, sizeof proposal));
        }
        progress_advance(progress, 1);
    }
}

static void add_to_batch(Arena *arena, GArray *batches, const Expression *column) {
    for (guint i = 0; i < batches->len; i++) {
        GPtrArray *columns = g_array_index(batches, Batch, i).columns;
        const Expression *first = columns->pdata[0];
        if (first->from == column->from && first->to == column->to) {
            g_ptr_array_add(columns, (void *)column);
            return;
        }
    }
    Arena *own = arena_adopt(arena, arena_new(), (GDestroyNotify)arena_free);
    const Batch batch = {arena_list(own), own, arena_list(own)};
    g_ptr_array_add(batch.columns, (void *)column);
    g_array_append_val(batches, batch);
}

static int by_column(const void *a, const void *b) {
    return (int)(*(const Proposal *const *)a)->column->index -
           (int)(*(const Proposal *const *)b)->column->index;
}

GPtrArray *proposals_find(Arena *arena, const Workspace *workspace, const GPtrArray *stations,
                          const GPtrArray *columns, unsigned jobs) {
    g_autoptr(Arena) scratch = arena_new();
    g_autoptr(Progress) progress = progress_new("searching for rules", columns->len);
    const Vocabulary *vocabulary = vocabulary_new(scratch, workspace, stations);
    GArray *batches = arena_vector(scratch, sizeof(Batch));
    for (guint i = 0; i < vocabulary->columns->len; i++) {
        const Expression *column = vocabulary->columns->pdata[i];
        if (g_ptr_array_find((GPtrArray *)columns, column->column, NULL))
            add_to_batch(arena, batches, column);
    }
#pragma omp parallel for schedule(dynamic) num_threads((int)CLAMP(batches->len, 1, jobs))
    for (guint i = 0; i < batches->len; i++)
        search_batch(workspace, vocabulary, &g_array_index(batches, Batch, i), progress);
    GPtrArray *proposals = arena_list(arena);
    for (guint i = 0; i < batches->len; i++)
        g_ptr_array_extend(proposals, g_array_index(batches, Batch, i).proposals, NULL, NULL);
    g_ptr_array_sort(proposals, by_column);
    return proposals;
}

// A long formula is broken after its guard.
static void append_formula(GString *text, const char *formula) {
    const char *guard = strstr(formula, " => ");
    if (!guard || strlen(formula) < LINE_WIDTH || memchr(formula, '`', (size_t)(guard - formula)))
        g_string_append_printf(text, "    %s\n", formula);
    else
        g_string_append_printf(text, "    %.*s =>\n        %s\n", (int)(guard - formula), formula,
                               guard + strlen(" => "));
}

static void append_prose(GString *text, const char *section, const char *prose) {
    g_auto(GStrv) words = g_strsplit(prose, " ", -1);
    size_t line = text->len;
    g_string_append_printf(text, "  %s", section);
    for (char **word = words; *word; word++) {
        if (text->len - line + strlen(*word) >= LINE_WIDTH) {
            line = text->len + 1;
            g_string_append(text, "\n   ");
        }
        g_string_append_printf(text, " %s", *word);
    }
    g_string_append_c(text, '\n');
}

const char *proposal_text(Arena *arena, const Proposal *proposal) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "rule %s\n", proposal->wording.name);
    append_prose(text, "[for]", proposal->wording.scope);
    append_prose(text, "[it holds that]", proposal->wording.claim);
    for (guint i = 0; i < proposal->contracts->len; i++)
        g_string_append_printf(text, "%s    %s\n", i ? "" : "  [sensitivity]\n",
                               (const char *)proposal->contracts->pdata[i]);
    g_string_append(text, "  [formal]\n");
    append_formula(text, proposal->wording.formula);
    return arena_string(arena, text->str);
}

const Rule *proposal_prepare(const Workspace *workspace, const Station *station, const Proposal *proposal,
                             Diagnostics *diagnostics) {
    Arena *arena = workspace->arena;
    RuleBook *book = rule_book_new(arena);
    const Source *source = source_from_text(arena, "<suggestion>", proposal_text(arena, proposal));
    const GPtrArray *rules = rule_book_read(arena, workspace->lexicon, book, source, diagnostics)
                                 ? rules_prepare(station->dataset, book, diagnostics)
                                 : NULL;
    return rules ? rules->pdata[0] : NULL;
}
