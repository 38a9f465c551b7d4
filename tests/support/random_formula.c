// In a template, $x is a formula of sort x, @x a new variable, `x the newest variable of that sort in this
// template, and ?x any variable in scope. « and » stand around a guard.
#include "tests/support/random_station.h"

typedef struct Sort {
    char letter;
    const char *leaves; // templates, with ¦ between them
    const char *branches;
} Sort;

static const Sort SORTS[] = {
    {'P', "$a : $A ¦ $b : $B ¦ $B <: $B ¦ $i < $i ¦ $a |-> $b : $R ¦ $B /= {}",
     "«$a |-> $B : fnc(r)» ¦ «?a |-> (?b |-> $b) : $R >< $R» ¦ ?a : {@a | «`a : $A» & $P} ¦ ?a |-> ?b : {@a, "
     "@b | «`a |-> `b : $R» & $P} ¦ !@p.(«`p : $R» => prj2(A, B)(`p) : $B) ¦ $P & $P ¦ $P or $P ¦ $P => $P ¦ "
     "($P) <=> ($P) ¦ not($P) ¦ $b = $b ¦ $a /= $a ¦ $a : $A ¦ $b /: $B ¦ $A "
     "= $A ¦ $B <: $B ¦ $B <<: $B ¦ $B /\\ $B = {} ¦ $B /= {} ¦ $R = $R ¦ $R <: $R ¦ $R /\\ $R = {} ¦ $H = "
     "$H~ ¦ $H <: $H ¦ $R /= {} ¦ $i <= $i ¦ $i = $i ¦ $i : $I ¦ $a |-> $b : $R ¦ $a |-> $a /: $H ¦ $R : $A "
     "+-> $B ¦ $R : A --> B ¦ $R : $A >+> B ¦ $R : A +->> $B ¦ $R : $A <-> $B ¦ $R : $A <<-> B ¦ $q : "
     "iseq($B) ¦ $q = $q ¦ $B : POW($B) ¦ $B : ran(s) ¦ $i : NATURAL1 ¦ bool($P) = TRUE ¦ !@a.(«`a : $A» => "
     "$P) ¦ !@a.(`a : A => $P) ¦ !@b.(«`b : $B» & $P => $P) ¦ #@a.(«`a : $A» & $P) ¦ #@b.($P & «`b : $B») ¦ "
     "!(@a, @b).(«`a |-> `b : $R» => $P) ¦ !(@a, @b).(«`a : $A» & «`b = t(`a)» => $P) ¦ #(@a, @b).(«`a |-> "
     "`b : $R» & $P) ¦ !@a.(«`a : $A» => !@b.(«`b : $B» => $P)) ¦ !@a.(«`a = $a or `a : $A» => $P) ¦ !@i.(`i "
     ": dom(listed(l, a0)) => $P) ¦ !@i.(`i : 0..2 => $P) ¦ LET @b BE `b = t(a1) IN $P END ¦ IF $P THEN $P "
     "ELSE $P END"},
    {'a', "a0 ¦ a1 ¦ a2 ¦ ?a ¦ ?a ¦ ?a ¦ ?a ¦ ?a",
     "?a ¦ ?a ¦ ?a ¦ $H($a) ¦ $R~($b) ¦ IF $P THEN $a ELSE $a END"},
    {'b', "b0 ¦ b1 ¦ c ¦ ?b ¦ ?b ¦ t($a)",
     "?b ¦ ?b ¦ t($a) ¦ t($a) ¦ f($a) ¦ $R($a) ¦ first($q) ¦ last($q) ¦ prj2($A, $B)($a, $b) ¦ $q($i)"},
    {'A', "A ¦ {$a} ¦ {$a, $a} ¦ dom(r) ¦ h[{$a}] ¦ lh[{$a}]",
     "$A \\/ $A ¦ $A /\\ $A ¦ $A - $A ¦ dom($R) ¦ ran($H) ¦ $H[$A] ¦ $R~[$B] ¦ $H[{$a}] ¦ dom(s) ¦ dom(q) ¦ "
     "dom(n) ¦ n~[$I] ¦ {@a | «`a : $A» & $P} ¦ A"},
    {'B', "B ¦ {$b} ¦ u ¦ r[{$a}] ¦ r2[{$a}] ¦ lr[{$a}] ¦ l[{$a}]",
     "$B \\/ $B ¦ $B /\\ $B ¦ $B - $B ¦ ran($R) ¦ $R[$A] ¦ $R[{$a}] ¦ s($a) ¦ ran($q) ¦ union(s[$A]) ¦ "
     "inter(s[$A]) ¦ UNION(@a).(«`a : $A» | $B) ¦ INTER(@a).(«`a : $A» | $B) ¦ {@a·«`a : $A» ∣ $b} ¦ {@b | "
     "«`b : $B» & $P} ¦ IF $P THEN $B ELSE $B END ¦ {$b, $b}"},
    {'R', "r ¦ r2 ¦ lr ¦ f ¦ t ¦ l",
     "{@a, @b | «`a : A» & «`b : B» & $P} ¦ {@a, @b | «#@i.(`i : 0..1 & `a |-> `b : $R & `i < "
     "card(r[{`a}]))»} ¦ $R \\/ $R ¦ $R /\\ $R ¦ $R - $R ¦ $A <| $R ¦ $A <<| $R ¦ $R |> $B ¦ $R |>> $B ¦ $R "
     "<+ $R ¦ $H ; $R ¦ "
     "$A * $B ¦ {$a |-> $b} ¦ rel(s) ¦ %@a.(«`a : $A» | $b) ¦ r ¦ r2 ¦ f ¦ {@a, @b | «`a |-> `b : $R» & $P}"},
    {'H', "h ¦ lh ¦ h~",
     "$H \\/ $H ¦ $H /\\ $H ¦ $H - $H ¦ $H~ ¦ $H ; $H ¦ $R ; $R~ ¦ closure1($H) ¦ closure($H) ¦ iterate($H, "
     "$i mod 4) ¦ id($A) ¦ $A <| $H ¦ $H |> $A ¦ $H <+ $H ¦ h"},
    {'i', "0 ¦ 1 ¦ 2 ¦ ?i ¦ card(r[{$a}])",
     "card($A) ¦ card($B) ¦ card($R) ¦ n($a) ¦ size($q) ¦ $i + $i ¦ $i - $i ¦ $i * $i ¦ $i / $i ¦ $i mod $i "
     "¦ min($I) ¦ max($I) ¦ SIGMA(@a).(«`a : $A» | $i) ¦ 0 - $i ¦ ?i ¦ card(fnc($R))"},
    {'I', "{$i} ¦ 0..2 ¦ ran(n)", "n[$A] ¦ 1..$i mod 5 ¦ dom($q) ¦ $I \\/ $I ¦ $q~[$B]"},
    {'q', "listed(l, $a) ¦ [$b, $b] ¦ listed(l, $a)",
     "q($a) ¦ listed(l, $a) ¦ listed(q, $a) ¦ rev($q) ¦ tail($q) ¦ $q ^ $q ¦ $q <- $b ¦ $q /|\\ $i"},
};

enum { HIDDEN = '-' };

typedef struct Writer {
    Random *random;
    GString *out;
    GPtrArray *scope; // names, each starting with 'v' and the letter of its sort
    unsigned made;
    bool naive;
} Writer;

// A variable is hidden from its own guard, which would otherwise not always tell its type.
static void write_variable(const Writer *writer, char letter, bool newest) {
    const char *chosen = NULL;
    unsigned seen = 0;
    for (guint i = 0; i < writer->scope->len; i++) {
        const char *name = writer->scope->pdata[i];
        if (name[1] == letter && (newest || (*name != HIDDEN && !random_below(writer->random, ++seen))))
            chosen = name;
    }
    g_string_append(writer->out, chosen          ? TEXT("v%s", chosen + 1)
                                 : letter == 'i' ? "1"
                                                 : TEXT("%c1", letter));
}

static void write_sort(Writer *writer, char letter, unsigned depth);

static void write_template(Writer *writer, const char *at, unsigned depth) {
    const guint outer = writer->scope->len;
    for (; *at; at++) {
        if (*at == '$') {
            write_sort(writer, *++at, depth ? depth - 1 : 0);
        } else if (*at == '@') {
            g_ptr_array_add(writer->scope, TEXT("v%c%u", *++at, writer->made++));
            write_variable(writer, *at, true);
        } else if (*at == '`' || *at == '?') {
            write_variable(writer, at[1], *at == '`');
            at++;
        } else if (g_str_has_prefix(at, "«") || g_str_has_prefix(at, "»")) {
            const bool opening = g_str_has_prefix(at++, "«");
            for (guint i = outer; i < writer->scope->len; i++)
                *(char *)writer->scope->pdata[i] = opening ? HIDDEN : 'v';
            g_string_append(writer->out, writer->naive ? opening ? "not(not(" : "))" : opening ? "(" : ")");
        } else {
            g_string_append_c(writer->out, *at);
        }
    }
    g_ptr_array_set_size(writer->scope, (int)outer);
}

static void write_sort(Writer *writer, char letter, unsigned depth) {
    const Sort *sort = SORTS;
    while (sort->letter != letter)
        sort++;
    g_auto(GStrv) templates =
        g_strsplit(depth && random_below(writer->random, 6) ? sort->branches : sort->leaves, " ¦ ", -1);
    g_string_append_c(writer->out, '(');
    write_template(writer, templates[random_below(writer->random, g_strv_length(templates))], depth);
    g_string_append_c(writer->out, ')');
}

const char *random_predicate(Random *random, unsigned depth, bool naive) {
    static const char *const SHAPES[] = {"$P",
                                         "!@a.(«`a : A» => $P)",
                                         "!@p.(«`p : $R» => prj1(A, B)(`p) : $A & $P)",
                                         "!@a.(«`a : $A» => $P)",
                                         "!(@a, @b).(«`a |-> `b : $R» & $P => $P)",
                                         "!(@a, @b).(«`a |-> $R(va0) : $R» & «`b : $B» => $P)",
                                         "!(@b, @a).(«$R~(`b) |-> `b : $R» & «`a = $a» => $P)",
                                         "!(@a, @b).(«`a |-> `b : $A * $B» => $P)",
                                         "!(@a, @b).(«(`a |-> `b) = ($a |-> $b)» => $P)",
                                         "!(@a, @b).(«`a |-> t(f~(`b)) : $R» => $P)",
                                         "!(@a, @a).(«va0 : $A» & «`a : $A» => $P)"};
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GPtrArray) scope = g_ptr_array_new();
    write_template(&(Writer){random, out, scope, 0, naive},
                   SHAPES[random_below(random, G_N_ELEMENTS(SHAPES))], depth + 1);
    return TEXT("%s", out->str);
}
