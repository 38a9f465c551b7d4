#include "engine/scoring/commands/rehearsal.h"

enum { SMALLEST_GROUP = 4, HINTED_ATTEMPTS = 8 };

static const char CANARY[] = "#warning wheeltap\n";

typedef struct Rehearsal {
    Arena *arena;
    Brief *brief;
    const Booth *booth;
    uint32_t sites;
    Word *built_with; // the sites that ran during the build, as those of a code generator do
    bool attached;
    Finish last;
} Rehearsal;

static void note_probes(const Rehearsal *rehearsal, Word *reached) {
    bits_clear(reached, bits_words(rehearsal->sites));
    for (uint32_t site = 0; site < rehearsal->sites; site++)
        if (booth_reached(rehearsal->booth, site))
            bits_add(reached, site);
}

// Builds and tests whatever has been written.
static bool passes(Rehearsal *rehearsal, const char *preface) {
    const Booth *booth = rehearsal->booth;
    const Request *request = rehearsal->brief->request;
    rehearsal->last = booth_build(booth, preface, 0);
    if (!finish_is_success(&rehearsal->last))
        return false;
    note_probes(rehearsal, rehearsal->built_with);
    rehearsal->attached = booth->board->attached;
    stage_keep(booth->stage, SHELF_BASE);
    for (guint test = 0; test < request->tests->len && finish_is_success(&rehearsal->last); test++) {
        Baseline *baseline = &rehearsal->brief->baselines[test];
        stage_restore(booth->stage, SHELF_BASE);
        booth_prepare(booth, NULL, UINT64_MAX);
        rehearsal->last = stage_run(booth->stage, request->tests->pdata[test], survey_limits(request));
        *baseline = (Baseline){rehearsal->last.seconds, rehearsal->last.printed, booth->board->steps,
                               baseline->reached};
        note_probes(rehearsal, baseline->reached);
        rehearsal->attached |= booth->board->attached;
    }
    return finish_is_success(&rehearsal->last);
}

static bool passes_switched(Rehearsal *rehearsal, const char *preface) {
    booth_write_switched(rehearsal->booth, preface);
    return passes(rehearsal, "");
}

// With the preface before one file, or for UINT32_MAX before each.
static bool passes_plain(Rehearsal *rehearsal, uint32_t only, const char *preface) {
    const Brief *brief = rehearsal->brief;
    g_autoptr(Arena) arena = arena_new();
    stage_renew(rehearsal->booth->stage);
    for (uint32_t file = 0; file < code_files(brief->code); file++)
        stage_write(rehearsal->booth->stage, brief->paths[file],
                    arena_printf(arena, "%s%s", only == file || only == UINT32_MAX ? preface : "",
                                 code_patched(arena, brief->code, file, &(Choices){0})));
    return passes(rehearsal, "");
}

// Turns off the sites on the lines where the compiler reports errors. False if there are none.
static bool heed_errors(const Rehearsal *rehearsal) {
    const Brief *brief = rehearsal->brief;
    const uint32_t before = bits_count(brief->off, bits_words(rehearsal->sites));
    code_mark_errors(brief->code, rehearsal->last.output, brief->off);
    return bits_count(brief->off, bits_words(rehearsal->sites)) > before;
}

static void turn(Word *off, uint32_t from, uint32_t to, const Word *hinted) {
    for (uint32_t site = from; site < to; site++)
        (hinted && !bits_has(hinted, site) ? bits_drop : bits_add)(off, site);
}

// Turns on as much of a range as will pass, by halving it.
static void turn_on(Rehearsal *rehearsal, uint32_t from, uint32_t to, const Word *hinted) {
    turn(rehearsal->brief->off, from, to, hinted);
    if (passes_switched(rehearsal, ""))
        return;
    turn(rehearsal->brief->off, from, to, NULL);
    if (to - from <= SMALLEST_GROUP || stage_failure(rehearsal->booth->stage))
        return;
    turn_on(rehearsal, from, from + (to - from) / 2, hinted);
    turn_on(rehearsal, from + (to - from) / 2, to, hinted);
}

static bool find_switched(Rehearsal *rehearsal) {
    Brief *brief = rehearsal->brief;
    if (!brief->strict && passes_switched(rehearsal, CANARY))
        return true;
    brief->strict = brief->strict || !passes_plain(rehearsal, UINT32_MAX, CANARY);
    for (unsigned attempt = 0; attempt < HINTED_ATTEMPTS && (!attempt || heed_errors(rehearsal)); attempt++)
        if (passes_switched(rehearsal, ""))
            return true;
    const Word *hinted =
        arena_copy(rehearsal->arena, brief->off, bits_words(rehearsal->sites) * sizeof(Word));
    bits_fill(brief->off, rehearsal->sites);
    if (!passes_switched(rehearsal, ""))
        return false;
    turn_on(rehearsal, 0, rehearsal->sites, hinted);
    return passes_switched(rehearsal, "");
}

// Doubts each of the variants that the compiler names, or all if it names none.
static void doubt_named(const Rehearsal *rehearsal, const Word *tried, uint32_t variants) {
    Word *doubted = rehearsal->brief->doubted;
    bool named = false;
    for (const char *at = rehearsal->last.output; (at = strstr(at, COPY_NAME));) {
        at += strlen(COPY_NAME);
        const uint64_t variant = g_ascii_strtoull(at, NULL, 10);
        if (variant < variants && bits_has(tried, (uint32_t)variant)) {
            bits_add(doubted, (uint32_t)variant);
            named = true;
        }
    }
    if (!named)
        bits_unite(doubted, tried, bits_words(variants));
}

// A switched text is built without warnings, so it cannot show which mutants a strict build would refuse.
// Those that pass as copies of their functions are cleared, many to a build; the rest get builds of their
// own.
static void vet(Rehearsal *rehearsal) {
    const Brief *brief = rehearsal->brief;
    const uint32_t variants = code_variants(brief->code);
    const uint32_t words = bits_words(variants);
    Word *pending = ARENA_ARRAY(rehearsal->arena, Word, words);
    Word *tried = ARENA_ARRAY(rehearsal->arena, Word, words);
    code_sort_variants(brief->code, pending, brief->doubted);
    while (bits_any(pending, words) && !stage_failure(rehearsal->booth->stage)) {
        g_autoptr(Arena) arena = arena_new();
        bits_clear(tried, words);
        stage_renew(rehearsal->booth->stage);
        for (uint32_t file = 0; file < code_files(brief->code); file++)
            stage_write(rehearsal->booth->stage, brief->paths[file],
                        code_with_copies(arena, brief->code, file, pending, tried));
        const bool passed = passes(rehearsal, "export CCC_OVERRIDE_OPTIONS='#+-ferror-limit=0'; ");
        if (!passed)
            doubt_named(rehearsal, tried, variants);
        for (uint32_t w = 0; w < words; w++)
            pending[w] &= ~(passed ? tried[w] : brief->doubted[w]);
    }
}

static bool is_reached(const Rehearsal *rehearsal, uint32_t file) {
    for (guint test = 0; test < rehearsal->brief->request->tests->len; test++)
        BITS_EACH(site, rehearsal->brief->baselines[test].reached, bits_words(rehearsal->sites))
            if (code_site_file(rehearsal->brief->code, site) == file)
                return true;
    return false;
}

// A file that no test reaches may be one that the commands never compile, and its mutants would all survive.
static bool files_are_compiled(Rehearsal *rehearsal, bool *disturbed, Diagnostics *diagnostics) {
    const Brief *brief = rehearsal->brief;
    bool *reached = ARENA_ARRAY(rehearsal->arena, bool, code_files(brief->code));
    for (uint32_t file = 0; file < code_files(brief->code); file++)
        reached[file] = brief->instrumented && is_reached(rehearsal, file);
    for (uint32_t file = 0; file < code_files(brief->code); file++) {
        *disturbed |= !reached[file];
        if (!reached[file] && passes_plain(rehearsal, file, "#error wheeltap\n"))
            return diagnose_error(diagnostics, NOWHERE,
                                  "the build and the tests pass even when '%s' cannot compile, so they do "
                                  "not use it; check --build",
                                  code_source(brief->code, file)->path);
    }
    return true;
}

bool rehearse(Arena *arena, Brief *brief, const Booth *booth, Diagnostics *diagnostics) {
    const uint32_t sites = code_sites(brief->code);
    Rehearsal rehearsal = {arena, brief, booth, sites, ARENA_ARRAY(arena, Word, bits_words(sites)),
                           false, {0}};
    brief->off = ARENA_ARRAY(arena, Word, bits_words(sites));
    brief->doubted = ARENA_ARRAY(arena, Word, bits_words(code_variants(brief->code)));
    brief->baselines = ARENA_ARRAY(arena, Baseline, brief->request->tests->len);
    for (guint test = 0; test < brief->request->tests->len; test++)
        brief->baselines[test].reached = ARENA_ARRAY(arena, Word, bits_words(sites));
    brief->strict = code_is_strict(brief->code);
    brief->instrumented = find_switched(&rehearsal) && rehearsal.attached;
    bool disturbed = brief->strict && brief->instrumented && !brief->request->rebuild;
    if (brief->instrumented && bits_any(rehearsal.built_with, bits_words(sites)))
        brief->instrumented = false; // what the build runs may decide anything that it makes
    const bool vetting = disturbed && brief->instrumented;
    if (!files_are_compiled(&rehearsal, &disturbed, diagnostics))
        return false;
    if (vetting)
        vet(&rehearsal);
    const bool sound = !disturbed || (brief->instrumented ? passes_switched(&rehearsal, "")
                                                          : passes_plain(&rehearsal, 0, ""));
    if (stage_failure(booth->stage))
        return diagnose_error(diagnostics, NOWHERE, "%s", stage_failure(booth->stage));
    if (sound)
        return true;
    diagnose_error(diagnostics, NOWHERE,
                   "the suite passed on the unmutated source and then failed on it, so it cannot be scored");
    finish_quote(&rehearsal.last, diagnostics);
    return false;
}
