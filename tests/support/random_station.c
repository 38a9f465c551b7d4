#include "tests/support/random_station.h"

typedef struct Maker {
    Random *random;
    GString *out;
    unsigned sizes[2]; // of A and B
} Maker;

static bool chance(const Maker *maker, unsigned in) {
    return !random_below(maker->random, in);
}

static void relation(const Maker *maker, const char *name, int from, int to, unsigned rarity) {
    const char *separator = "";
    g_string_append_printf(maker->out, " & %s = {", name);
    for (unsigned x = 0; x < maker->sizes[from]; x++) {
        for (unsigned y = 0; y < maker->sizes[to]; y++) {
            if (chance(maker, rarity * (1 + maker->sizes[to] / 10))) {
                g_string_append_printf(maker->out, "%s%c%u |-> %c%u", separator, 'a' + from, x, 'a' + to, y);
                separator = ", ";
            }
        }
    }
    g_string_append(maker->out, "}\n");
}

// A few elements of B, or one, or a number.
static void value(const Maker *maker, const char *brackets) {
    if (!*brackets || *brackets == '#') {
        g_string_append_printf(maker->out, "%s%u", *brackets ? "" : "b",
                               random_below(maker->random, maker->sizes[1]));
        return;
    }
    g_string_append_c(maker->out, brackets[0]);
    for (unsigned i = 0, count = random_below(maker->random, 4); i < count; i++)
        g_string_append_printf(maker->out, "%sb%u", i ? "," : "",
                               random_below(maker->random, maker->sizes[1]));
    g_string_append_c(maker->out, brackets[1]);
}

static void function(const Maker *maker, const char *name, const char *brackets, bool total) {
    g_string_append_printf(maker->out, " & %s = {", name);
    for (unsigned x = 0; x < maker->sizes[0]; x++) {
        if (x && !total && chance(maker, 4))
            continue;
        g_string_append_printf(maker->out, "%sa%u |-> ", x ? ", " : "", x);
        value(maker, brackets);
    }
    g_string_append(maker->out, "}\n");
}

static void write_layout(const Maker *maker) {
    g_string_assign(maker->out, "MACHINE layout\nSETS");
    for (int type = 0; type < 2; type++) {
        g_string_append_printf(maker->out, "%s %c = {", type ? ";" : "", 'A' + type);
        for (unsigned i = 0; i < maker->sizes[type]; i++)
            g_string_append_printf(maker->out, "%s%c%u", i ? ", " : "", 'a' + type, i);
        g_string_append(maker->out, "}");
    }
    g_string_append(maker->out, "\nCONSTANTS lr, lh\nPROPERTIES lr : A <-> B & lh : A <-> A\n");
    relation(maker, "lr", 0, 1, 3);
    relation(maker, "lh", 0, 0, 4);
    put("layout.mch", g_string_append(maker->out, "END\n")->str);
}

static void write_tables(const Maker *maker) {
    g_string_assign(maker->out,
                    "MACHINE tables\nSEES layout\nCONSTANTS r, r2, h, f, t, n, s, q, u, c\nPROPERTIES\n"
                    "r : A <-> B & r2 : A <-> B & h : A <-> A & f : A +-> B & t : A --> B &\n"
                    "n : A +-> INTEGER & s : A +-> POW(B) & q : A +-> seq(B) & u <: B & c : B\n");
    relation(maker, "r", 0, 1, 3);
    relation(maker, "r2", 0, 1, 2);
    relation(maker, "h", 0, 0, 4);
    function(maker, "f", "", false);
    function(maker, "t", "", true);
    function(maker, "n", "#", false);
    function(maker, "s", "{}", false);
    function(maker, "q", "[]", false);
    g_string_append(maker->out, " & u = ");
    value(maker, "{}");
    g_string_append(maker->out, " & c = ");
    value(maker, "");
    put("tables.mch", g_string_append(maker->out, "\nEND\n")->str);
    g_string_assign(maker->out, "key,l\n");
    for (unsigned x = 0; x < maker->sizes[0]; x++) {
        g_string_append_printf(maker->out, "a%u,", x);
        value(maker, "\"\"");
        g_string_append_c(maker->out, '\n');
    }
    put("lists.csv", maker->out->str);
}

void sized_station(Random *random, unsigned as, unsigned bs) {
    g_autoptr(GString) out = g_string_new(NULL);
    const Maker maker = {random, out, {as, bs}};
    write_layout(&maker);
    write_tables(&maker);
    put("wheeltap.yaml", "rules: [random.rules]\nreference: [layout.mch]\nsubject: [tables.mch, lists.csv]\n"
                         "tables: {lists.csv: {key: A, columns: {l: {type: B, cell: list}}}}\n");
}

void random_station(Random *random) {
    const unsigned as = 3 + random_below(random, 3);
    const unsigned bs = 3 + random_below(random, 2);
    if (!random_below(random, 8))
        sized_station(random, as, 66); // more than one word of bits
    else if (!random_below(random, 4))
        sized_station(random, 9, 9); // so that some elements are alike
    else
        sized_station(random, as, bs);
}
