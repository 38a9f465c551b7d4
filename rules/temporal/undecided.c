#include "rules/temporal/undecided.h"

const GPtrArray *rule_undecided(Arena *arena, const Rule *rule, const Violations *violated,
                                Diagnostics *diagnostics) {
    GPtrArray *undecided = arena_list(arena);
    if (!rule->strict)
        return undecided;
    const Violations *unproved =
        rule_violations(arena, &(Rule){.text = rule->text, .formula = rule->strict}, diagnostics);
    for (guint i = 0; unproved && i < unproved->bindings->len; i++)
        if (!violations_cover(violated, unproved->bindings->pdata[i]))
            g_ptr_array_add(undecided, unproved->bindings->pdata[i]);
    return unproved ? undecided : NULL;
}
