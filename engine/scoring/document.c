#include "engine/scoring/document.h"

#include "base/version.h"
#include "engine/describe.h"
#include "engine/scoring/tally.h"
#include "engine/workspace.h"
#include "gp/faults.h"
#include "reports/document.h"

enum { ID_LENGTH = 12 };

// A file as the document gives it, which is UTF-8 without a byte-order mark.
typedef struct Listing {
    const Source *source;
    GArray *lines; // where each starts in the source
    bool legacy;   // not UTF-8, so each byte is taken for a character of Latin-1
} Listing;

typedef struct Clerk {
    Arena *arena;
    GHashTable *listings; // by source
    json_t *sources;
    GHashTable *ids;
} Clerk;

typedef struct Case {
    const Mutant *mutant;
    const Ruling *ruling;
    Account account;
} Case;

static json_t *listed_text(const Listing *listing, const char *text, size_t length) {
    g_autofree char *converted =
        listing->legacy ? g_convert(text, (gssize)length, "UTF-8", "ISO-8859-1", NULL, NULL, NULL)
                        : g_strndup(text, length);
    return json_text(converted ? converted : "");
}

static const Listing *listing_of(const Clerk *clerk, const Source *source) {
    Listing *listing = g_hash_table_lookup(clerk->listings, source);
    if (listing)
        return listing;
    listing = ARENA_NEW(clerk->arena, Listing);
    *listing = (Listing){source, arena_vector(clerk->arena, sizeof(uint32_t)),
                         !g_utf8_validate(source->text, source->length, NULL)};
    const uint32_t start = g_str_has_prefix(source->text, "\xEF\xBB\xBF") ? 3 : 0;
    for (uint32_t at = start; at <= source->length; at++)
        if (at == start || source->text[at - 1] == '\n')
            g_array_append_val(listing->lines, at);
    json_array_append_new(clerk->sources,
                          json_pack("{s:o, s:o}", "file", json_text(source->path), "text",
                                    listed_text(listing, source->text + start, source->length - start)));
    g_hash_table_insert(clerk->listings, (void *)source, listing);
    return listing;
}

static json_t *describe_position(const Listing *listing, uint32_t offset) {
    const uint32_t *starts = &g_array_index(listing->lines, uint32_t, 0);
    guint line = 0;
    for (guint high = listing->lines->len; line + 1 < high;) {
        const guint middle = line + (high - line) / 2;
        *(starts[middle] <= offset ? &line : &high) = middle;
    }
    const long bytes = MAX(offset, starts[line]) - starts[line];
    const long before = listing->legacy ? bytes : g_utf8_strlen(listing->source->text + starts[line], bytes);
    return json_pack("{s:o, s:o}", "line", json_count(line + 1), "column", json_count((uint64_t)before + 1));
}

static json_t *describe_spot(const Clerk *clerk, Place place) {
    if (!place.source)
        return json_null();
    json_t *spot = json_pack("{s:o}", "file", json_text(place.source->path));
    json_object_update_new(spot, describe_position(listing_of(clerk, place.source), place.offset));
    return spot;
}

static json_t *describe_splices(const Clerk *clerk, const Account *account) {
    json_t *splices = json_array();
    for (const Splice *splice = account->splices; splice < account->splices + account->splice_count;
         splice++) {
        const Place place = splice->place;
        const Listing *listing = listing_of(clerk, place.source);
        json_array_append_new(
            splices, json_pack("{s:o, s:o, s:o, s:o}", "file", json_text(place.source->path), "start",
                               describe_position(listing, place.offset), "end",
                               describe_position(listing, place.offset + place.length), "replacement",
                               listed_text(listing, splice->replacement, strlen(splice->replacement))));
    }
    return splices;
}

// It names no line, so that it outlasts edits elsewhere in the file. Like mutants are told apart by their
// order.
static json_t *identify(const Clerk *clerk, const Account *account) {
    char *key =
        arena_printf(clerk->arena, "%s\n%s\n%s\n%s", account->place.source ? account->place.source->path : "",
                     account->unit, account->operator, account->sentence);
    const guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(clerk->ids, key));
    g_hash_table_insert(clerk->ids, key, GUINT_TO_POINTER(earlier + 1));
    g_autofree char *digest = g_compute_checksum_for_string(
        G_CHECKSUM_SHA256, arena_printf(clerk->arena, "%s\n%u", key, earlier), -1);
    return json_stringn(digest, ID_LENGTH);
}

static json_t *describe_case(const Clerk *clerk, const Case *item) {
    const Account *account = &item->account;
    const Ruling *ruling = item->ruling;
    json_t *killers = json_array();
    for (uint32_t i = 0; i < ruling->kills; i++)
        json_array_append_new(killers, json_count(ruling->killers[i]));
    json_t *described = json_pack("{s:o, s:s, s:o, s:o, s:o, s:o, s:o}", "id", identify(clerk, account),
                                  "fate", ruling->fate == FATE_UNJUDGED ? "" : fate_name(ruling->fate),
                                  "operator", json_text(account->operator), "unit", json_text(account->unit),
                                  "description", json_text(account->sentence), "place",
                                  describe_spot(clerk, account->place), "killed_by", killers);
    if (!mutant_is_single_fault(item->mutant))
        json_object_set_new(described, "compound", json_true());
    if (account->splice_count)
        json_object_set_new(described, "splices", describe_splices(clerk, account));
    else
        json_object_set_new(described, "edits", describe_edits(clerk->arena, item->mutant));
    if (ruling->inquest.proof)
        json_object_set_new(described, "proof", json_text(ruling->inquest.proof));
    if (ruling->inquest.remark)
        json_object_set_new(described, "remark", json_text(ruling->inquest.remark));
    if (ruling->inquest.test)
        json_object_set(described, "killing_test", ruling->inquest.test);
    return described;
}

// A shard describes those of the others too, so that its own get the ids that a whole run gives them.
static json_t *describe_cases(const Clerk *clerk, const GArray *cases, bool ranked) {
    json_t *mutants = json_array();
    for (guint i = 0; i < cases->len; i++) {
        const Case *item = &g_array_index(cases, Case, i);
        g_autoptr(json_t) described = describe_case(clerk, item);
        if (ranked)
            json_object_set_new(described, "rank", json_count(i));
        if (item->ruling->fate != FATE_UNJUDGED)
            json_array_append(mutants, described);
    }
    return mutants;
}

json_t *describe_score(const Score *score) {
    json_t *described =
        json_pack("{s:o, s:o, s:o, s:o}", "mutants",
                  json_count(score->counted + score->fates[FATE_EQUIVALENT] + score->fates[FATE_UNBUILT]),
                  "counted", json_count(score->counted), "detected", json_count(score->detected), "score",
                  score->counted ? json_real((double)score->detected / (double)score->counted) : json_null());
    for (Fate fate = 0; fate < FATE_COUNT; fate++)
        json_object_set_new(described, fate_name(fate), json_count(score->fates[fate]));
    return described;
}

static int compare_places(Place a, Place b) {
    const int files = g_strcmp0(a.source ? a.source->path : NULL, b.source ? b.source->path : NULL);
    return files ? files : (a.offset > b.offset) - (a.offset < b.offset);
}

static int compare_cases(const void *a, const void *b) {
    return compare_places(((const Case *)a)->account.place, ((const Case *)b)->account.place);
}

static int compare_omissions(const void *a, const void *b) {
    return compare_places(((const Omission *)a)->place, ((const Omission *)b)->place);
}

static json_t *describe_omissions(const Clerk *clerk, const GArray *omissions) {
    json_t *described = json_array();
    g_autoptr(GArray) sorted =
        omissions ? g_array_copy((GArray *)omissions) : g_array_new(false, false, sizeof(Omission));
    g_array_sort(sorted, compare_omissions);
    for (guint i = 0; i < sorted->len; i++) {
        const Omission *omission = &g_array_index(sorted, Omission, i);
        json_array_append_new(described,
                              json_pack("{s:o, s:o}", "place", describe_spot(clerk, omission->place),
                                        "reason", json_text(omission->reason)));
    }
    return described;
}

static json_t *describe_tests(Arena *arena, const Jury *jury) {
    json_t *names = json_array();
    for (uint32_t test = 0; test < jury->panel.checks; test++)
        json_array_append_new(names, json_text(jury->test_name(arena, jury->panel.judge, test)));
    return names;
}

json_t *scoring_document(const Scoring *scoring, const Ruling *rulings, bool matrix) {
    const Subject *subject = scoring->subject;
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GHashTable) listings = g_hash_table_new(NULL, NULL);
    const Clerk clerk = {arena, listings, json_array(), arena_name_table(arena)};
    GArray *cases = arena_vector(arena, sizeof(Case));
    uint64_t audited = 0;
    for (guint i = 0; i < scoring->mutants->len; i++) {
        const Mutant *mutant = &g_array_index(scoring->mutants, Mutant, i);
        const Case item = {mutant, &rulings[i], subject->account(arena, subject->own, mutant)};
        g_array_append_val(cases, item);
        audited += rulings[i].audited;
    }
    g_array_sort(cases, compare_cases);
    json_t *mutants = describe_cases(&clerk, cases, scoring->shards);
    json_t *document = json_pack(
        "{s:s, s:s, s:[], s:o, s:s?, s:o, s:b, s:o, s:{}, s:{}, s:[], s:[], s:[], s:o, s:o, s:o}", "command",
        "score", "version", WHEELTAP_VERSION, "inputs", "seed", json_count(scoring->seed), "language",
        subject->language, "tests", describe_tests(arena, scoring->jury), "matrix", matrix, "verified",
        json_count(audited), "total", "compound", "by_file", "by_unit", "by_operator", "mutants", mutants,
        "omissions", describe_omissions(&clerk, subject->omissions), "sources", clerk.sources);
    if (scoring->shards)
        json_object_set_new(document, "ranks", json_count(cases->len));
    document_tally(document);
    for (guint i = 0; i < subject->dataset->sources->len; i++) {
        const Source *source = subject->dataset->sources->pdata[i];
        if (source->sha256)
            document_add_input(document, source->path, source->sha256);
    }
    return document;
}

// With nothing to count there is no score, and so none that is high enough.
bool min_score_missed(json_t *document, Percent least) {
    const json_t *total = json_object_get(document, "total");
    const uint64_t counted = field_count(total, "counted");
    const json_t *seeds = json_object_get(document, "seeds");
    uint64_t detected = field_count(total, "detected");
    for (size_t i = 0; i < field_size(seeds, "detected"); i++)
        detected = MIN(detected, (uint64_t)json_integer_value(field_item(seeds, "detected", i)));
    const bool missed = detected < percent_of(least, MAX(counted, 1));
    json_object_set_new(document, "min_score",
                        json_pack("{s:f, s:b}", "percent", percent_number(least), "met", !missed));
    return missed;
}
