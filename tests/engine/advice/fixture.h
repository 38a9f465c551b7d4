// A small project whose rules can be taken in any selection, and rated the ordinary way.
#pragma once

#include "tests/support/support.h"

#define FIXTURE "--reference layout.csv --subject table.csv --rules r.rules"

enum { FIXTURE_RULES = 8, ALL_RULES = (1 << FIXTURE_RULES) - 1 };
enum {
    LOWER = 1,
    LOWER_AGAIN = 2,
    SOME = 4,
    ANY = 8,
    VACUOUS = 16,
    NO_SPARE = 32,
    LAYOUT = 64,
    FIRST_UPPER = 128
};

static inline void put_rules(unsigned selection) {
    static const char *const RULES[FIXTURE_RULES] = {
        "rule lower\n[formal] !r.(r : Route => Path[{r}] <: Clear[{r}])\n",
        "rule lower_again\n[formal] Path <: Clear\n",
        "rule some\n[formal] !r.(r : Route => Clear[{r}] /= {})\n",
        "rule any\n[formal] Clear /= {}\n",
        ("rule vacuous\n[formal] !r.(r : Route => !t.(t : Path[{r}] & card(Path[{r}]) > 5 => r |-> t : "
         "Clear))\n"),
        "rule no_spare\n[formal] !r.(r : Route & card(Clear[{r}]) > 2 => r = R3)\n",
        "rule layout\n[formal] Path /= {}\n",
        "rule first_upper\n[formal] Clear[{R1}] <: Path[{R1}]\n"};
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned i = 0; i < FIXTURE_RULES; i++)
        g_string_append(text, selection >> i & 1U ? RULES[i] : "");
    put("r.rules", text->str);
    put("layout.csv", "Route,Path\nR1,\"T1, T2\"\nR2,\"T2, T3\"\nR3,T4\n");
    put("table.csv", "Route,Clear,Signal\nR1,\"T1, T2\",S1\nR2,\"T2, T3\",S2\nR3,T4,S2\n");
}

static inline uint64_t sum_of(const json_t *rate, const char *count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < field_size(rate, "exact"); i++)
        sum += field_count(field_item(rate, "exact", i), count);
    return sum;
}

static inline uint64_t detected_by(unsigned selection) {
    put_rules(selection);
    return selection ? sum_of(wheeltap_json("rate --exact " FIXTURE, 0), "detected") : 0;
}
