// A run of `mine` counts every surviving single fault in a group, but lists only some of them. So a survivor
// is new, or gone, only where the other run shows that it does not have it. Compound survivors come from a
// search, whose silence proves nothing.
#include "engine/advice/changes.h"
#include "engine/describe.h"

typedef struct Listing {
    json_t *survivors; // by id
    json_t *unlisted;  // by group of single faults, how many of its survivors are not among those
    bool whole;        // no group has any
    bool drawn;
} Listing;

static void list_survivor(Listing *listing, const json_t *survivor) {
    const char *id = field_text(survivor, "id");
    json_t *unlisted = json_object_get(listing->unlisted, field_text(survivor, "group"));
    if (!unlisted || json_object_get(listing->survivors, id))
        return;
    json_object_set(listing->survivors, id, (json_t *)survivor);
    json_integer_set(unlisted, json_integer_value(unlisted) - 1);
}

static Listing listing_of(Arena *arena, const json_t *document) {
    Listing listing = {arena_json(arena, json_object()), arena_json(arena, json_object()), true,
                       total_of(json_object_get(document, "exact")).drawn};
    for (size_t i = 0; i < field_size(document, "groups"); i++) {
        const json_t *group = field_item(document, "groups", i);
        if (!field_true(group, "compound"))
            json_object_set_new(listing.unlisted, field_text(group, "id"),
                                json_count(field_count(group, "count")));
        list_survivor(&listing, json_object_get(group, "example"));
    }
    for (size_t i = 0; i < field_size(document, "survivors"); i++)
        list_survivor(&listing, field_item(document, "survivors", i));
    for (size_t i = 0; i < field_size(document, "groups"); i++)
        listing.whole &= !field_count(listing.unlisted, field_text(field_item(document, "groups", i), "id"));
    return listing;
}

// Those of one run that the other is known to lack. On other data, a survivor may be in another group.
static json_t *lacking(const Listing *one, const Listing *other, bool same_data, uint64_t *undecided) {
    json_t *found = json_array();
    const char *id = NULL;
    json_t *survivor = NULL;
    json_object_foreach(one->survivors, id, survivor) {
        if (json_object_get(other->survivors, id))
            continue;
        if (!other->drawn &&
            (other->whole || (same_data && !field_count(other->unlisted, field_text(survivor, "group")))))
            json_array_append(found, survivor);
        else
            ++*undecided;
    }
    return found;
}

static bool is_harmless(const json_t *survivor) {
    return field_is(survivor, "verdict", "harmless") || field_is(survivor, "group_verdict", "harmless");
}

static void compare_group(const Comparison *comparison, const Match *match, const json_t *arrived,
                          bool drawn) {
    const json_t *group = match->after ? match->after : match->before;
    const uint64_t then = field_count(match->before, "count"), now = field_count(match->after, "count");
    const bool compound = field_true(group, "compound");
    const bool harmless = match->after && field_count(group, "harmless") == now;
    bool other = false;
    for (size_t i = 0; !harmless && i < json_array_size(arrived); i++)
        other |= field_is(json_array_get(arrived, i), "group", match->name) &&
                 !is_harmless(json_array_get(arrived, i));
    const bool more =
        now - field_count(match->after, "harmless") > then - field_count(match->before, "harmless");
    if (compound ? then && now : then == now && !other)
        return;
    const char *change = compound || drawn               ? "uncertain"
                         : other || (now > then && more) ? "regressed"
                         : now > then                    ? "added"
                                                         : "improved";
    change_add(comparison, compound ? "compound" : "group",
               arena_printf(comparison->arena, "%s %s", match->name, field_text(group, "sentence")), change,
               json_count(then), json_count(now));
}

void compare_survivors(const Comparison *comparison) {
    const Listing before = listing_of(comparison->arena, comparison->before);
    const Listing after = listing_of(comparison->arena, comparison->after);
    uint64_t undecided = 0;
    json_t *arrived = lacking(&after, &before, comparison->same_data, &undecided);
    json_t *gone = lacking(&before, &after, comparison->same_data, &undecided);
    const GArray *matches = matches_in(comparison, "groups", (const char *[]){"id", NULL});
    MATCHES_EACH(match, matches) {
        compare_group(comparison, match, arrived, before.drawn || after.drawn);
    }
    json_object_set_new(comparison->document, "survivors",
                        json_pack("{s:o, s:o, s:o, s:b}", "new", arrived, "gone", gone, "undecided",
                                  json_count(undecided), "complete",
                                  before.whole && after.whole && !before.drawn && !after.drawn));
}
