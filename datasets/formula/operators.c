#include "datasets/formula/operators.h"

#include "datasets/column.h"

enum {
    FUNCTION = KIND_FUNCTIONAL,
    INJECTION = FUNCTION | KIND_INJECTIVE,
    SURJECTION = FUNCTION | KIND_SURJECTIVE
};

#define MEANING(op, ...) [OP_##op] = {OP_##op, __VA_ARGS__}
#define ALSO(op, form, spellings, precedence, traits, flavour)                                               \
    { OP_##op, form, spellings, precedence, NULL, NULL, traits, flavour }
#define SPECIAL(op, signature, slope, traits) MEANING(op, FORM_SPECIAL, "", 0, signature, slope, traits, 0)
#define INFIX(op, spellings, precedence, signature, slope, traits)                                           \
    MEANING(op, FORM_INFIX, spellings, precedence, signature, slope, traits, 0)
#define CALL(op, spellings, signature, slope, traits)                                                        \
    MEANING(op, FORM_CALL, spellings, 0, signature, slope, traits, 0)
#define BINDER(op, spellings, signature, slope, traits)                                                      \
    MEANING(op, FORM_BINDER, spellings, 0, signature, slope, traits, 0)
#define CONSTANT(op, spellings, signature) MEANING(op, FORM_CONSTANT, spellings, 0, signature, "", 0, 0)
#define COMPARISON(op, spellings, traits) ALSO(op, FORM_INFIX, spellings, PRECEDENCE_COMPARE, traits, 0)
#define ARROW(spellings, kind) ALSO(RELATIONS, FORM_INFIX, spellings, 125, 0, kind)
#define TEMPORAL(op, spelling, signature, flavour)                                                           \
    MEANING(op, FORM_TEMPORAL, spelling, 0, signature, "", 0, flavour)
#define TIMED(op, spelling, flavour) ALSO(op, FORM_TEMPORAL, spelling, 0, 0, flavour)
#define ENDS(op, word, way)                                                                                  \
    TIMED(op, word "_ee", way), TIMED(op, word "_ie", (way) | FLAVOUR_NEAR),                                 \
        TIMED(op, word "_ei", (way) | FLAVOUR_FAR),                                                          \
        TIMED(op, word "_ii", (way) | FLAVOUR_NEAR | FLAVOUR_FAR)
#define ONE_END(op, word, way)                                                                               \
    TIMED(op, word, way), TIMED(op, word "_e", way), TIMED(op, word "_i", (way) | FLAVOUR_NEAR)

static const Operator OPERATORS[] = {
    SPECIAL(NAME, "a", "", 0),
    SPECIAL(NUMBER, "i", "", 0),
    SPECIAL(STRING, "s", "", 0),
    SPECIAL(VALUE, "a", "", 0),
    SPECIAL(VARIABLE, "a", "", 0),
    SPECIAL(COLUMN, "a", "", 0),
    SPECIAL(HOLE, "a", "", 0),

    CONSTANT(TRUTH, "bfalse ⊥", "p"),
    CALL(NOT, "not", "p p", "-", 0),
    INFIX(AND, "& ∧", PRECEDENCE_JUNCTION, "p p p", "++", 0),
    INFIX(OR, "or ∨", PRECEDENCE_JUNCTION, "p p p", "++", 0),
    INFIX(IMPLIES, "=> ⇒ ⟹", 30, "p p p", "-+", 0),
    INFIX(EQUIVALENT, "<=> ⇔ ⟺", 60, "p p p", "", 0),
    CALL(BOOL, "bool", "p B", "", 0),
    SPECIAL(IF, "p a a a", "", 0),
    SPECIAL(LET, "a b b", "?+", 0),
    INFIX(EQUAL, "=", PRECEDENCE_COMPARE, "a a p", "", 0),
    INFIX(IN, ": ∈", PRECEDENCE_COMPARE, "a {a p", "?+", 0),
    INFIX(SUBSET, "<: ⊆", PRECEDENCE_COMPARE, "{a {a p", "-+", 0),
    INFIX(PROPER_SUBSET, "<<: ⊂ ⊊", PRECEDENCE_COMPARE, "{a {a p", "-+", 0),
    INFIX(LESS, "<", PRECEDENCE_COMPARE, "n n p", "-+", 0),
    INFIX(AT_MOST, "<= ≤", PRECEDENCE_COMPARE, "n n p", "-+", 0),

    BINDER(FORALL, "! ∀", "p p", "+", 0),
    BINDER(EXISTS, "# ∃", "p p", "+", 0),
    SPECIAL(COMPREHENSION, "p a {a", "+", 0),
    BINDER(LAMBDA, "% λ", "p b a <ab", "+", 0),
    BINDER(SUM, "SIGMA Σ ∑", "p n n", "", 0),
    BINDER(PRODUCT_OF, "PI Π ∏", "p i i", "", 0),
    BINDER(UNION_OF, "UNION ⋃", "p {a {a", "++", 0),
    BINDER(INTERSECTION_OF, "INTER ⋂", "p {a {a", "", TRAIT_PARTIAL),

    CONSTANT(LIMIT, "MININT", "n"),
    MEANING(NEGATE, FORM_PREFIX, "- −", 210, "n n", "-", 0, 0),
    CALL(SUCCESSOR, "succ", "i i", "+", 0),
    CALL(PREDECESSOR, "pred", "i i", "+", 0),
    INFIX(PLUS, "+", 180, "n n n", "++", 0),
    INFIX(DIVIDE, "/ ÷", 190, "i i i", "", TRAIT_PARTIAL),
    INFIX(MODULO, "mod", 190, "i i i", "", TRAIT_PARTIAL),
    INFIX(POWER, "**", 200, "i i i", "", TRAIT_PARTIAL | TRAIT_RIGHT),
    CALL(MIN, "min", "{n n", "", TRAIT_PARTIAL),
    CALL(MAX, "max", "{n n", "", TRAIT_PARTIAL),
    CALL(CARD, "card", "{a i", "+", 0),
    INFIX(MINUS, "- −", 180, "n n n", "+-", 0),
    INFIX(TIMES, "* ∗", 190, "i i i", "", 0),

    INFIX(PAIR, "|-> ↦", 160, "a b (ab", "", 0),
    CONSTANT(SET, "∅", "{a"),
    INFIX(RANGE, ".. ‥", 170, "n n {n", "-+", 0),
    CONSTANT(INTEGERS, "INTEGER ℤ", "{n"),
    CONSTANT(STRINGS, "STRING", "{s"),
    INFIX(UNION, "\\/ ∪", 160, "{a {a {a", "++", 0),
    INFIX(INTERSECTION, "/\\ ∩", 160, "{a {a {a", "++", 0),
    INFIX(DIFFERENCE, "\\ ∖", 180, "{a {a {a", "+-", 0),
    INFIX(PRODUCT, "×", 190, "{a {b <ab", "++", 0),
    CALL(SUBSETS, "POW FIN ℙ", "{a {{a", "+", 0),
    INFIX(RELATIONS, "<-> ↔", 125, "{a {b {<ab", "", 0),
    CALL(SEQUENCES, "seq", "{a {[a", "", 0),
    CALL(UNION_ALL, "union", "{{a {a", "+", 0),
    CALL(INTERSECTION_ALL, "inter", "{{a {a", "", TRAIT_PARTIAL),

    SPECIAL(APPLY, "<ab a b", "", TRAIT_PARTIAL),
    SPECIAL(IMAGE, "<ab {a {b", "++", 0),
    MEANING(INVERSE, FORM_POSTFIX, "~ ∼ ⁻¹", PRECEDENCE_POSTFIX, "<ab <ba", "+", 0, 0),
    CALL(DOM, "dom", "<ab {a", "+", 0),
    CALL(RAN, "ran", "<ab {b", "+", 0),
    CALL(IDENTITY, "id", "{a <aa", "+", 0),
    INFIX(KEEP_KEYS, "<| ◁ ◀", 160, "{a <ab <ab", "++", 0),
    INFIX(DROP_KEYS, "<<| ⩤", 160, "{a <ab <ab", "-+", 0),
    INFIX(KEEP_VALUES, "|> ▷ ▶", 160, "<ab {b <ab", "++", 0),
    INFIX(DROP_VALUES, "|>> ⩥", 160, "<ab {b <ab", "+-", 0),
    INFIX(OVERRIDE, "<+ ⊕ ⋖ † \uE103", 160, "<ab <ab <ab", "+", 0),
    INFIX(COMPOSE, "; ⨾", PRECEDENCE_COMPOSE, "<ab <bc <ac", "++", 0),
    INFIX(DIRECT, ">< ⊗", 160, "<ab <ac <a(bc", "++", 0),
    INFIX(PARALLEL, "|| ∥", PRECEDENCE_COMPOSE, "<ab <cd <(ac(bd", "++", 0),
    CALL(FIRST_PROJECTION, "prj1", "{a {b <(aba", "++", 0),
    CALL(SECOND_PROJECTION, "prj2", "{a {b <(abb", "++", 0),
    CALL(CLOSURE1, "closure1", "<aa <aa", "+", 0),
    CALL(CLOSURE, "closure", "<aa <aa", "+", 0),
    CALL(ITERATE, "iterate", "<aa i <aa", "", TRAIT_PARTIAL),
    CALL(FNC, "fnc", "<ab <a{b", "", 0),
    CALL(REL, "rel", "<a{b <ab", "+", 0),
    CALL(LISTED, "listed", "<ab a [b", "", 0),

    CONSTANT(SEQUENCE, "<>", "[a"),
    CALL(SIZE, "size", "[a i", "", TRAIT_PARTIAL),
    CALL(FIRST, "first", "[a a", "", TRAIT_PARTIAL),
    CALL(LAST, "last", "[a a", "", TRAIT_PARTIAL),
    CALL(FRONT, "front", "[a [a", "", TRAIT_PARTIAL),
    CALL(TAIL, "tail", "[a [a", "", TRAIT_PARTIAL),
    CALL(REVERSE, "rev", "[a [a", "", TRAIT_PARTIAL),
    INFIX(CONCATENATE, "^ ⌒ ⌢ ⁀", 160, "[a [a [a", "", TRAIT_PARTIAL),
    CALL(CONCATENATE_ALL, "conc", "[[a [a", "", TRAIT_PARTIAL),
    INFIX(PREPEND, "-> ⇾", 160, "a [a [a", "", TRAIT_PARTIAL),
    INFIX(APPEND, "<- ⇽ ←", 160, "[a a [a", "", TRAIT_PARTIAL),
    INFIX(TAKE, "/|\\ ↑", 160, "[a i [a", "", TRAIT_PARTIAL),
    INFIX(DROP, "\\|/ ↓", 160, "[a i [a", "", TRAIT_PARTIAL),

    TEMPORAL(NOW, "now", "i", 0),
    TEMPORAL(SHIFT, "Futr", "a i a", FLAVOUR_FORWARD),
    TEMPORAL(LASTS, "Lasts", "p i p", FLAVOUR_FORWARD),
    TEMPORAL(WITHIN, "WithinF", "p i p", FLAVOUR_FORWARD),
    TEMPORAL(UNTIL, "Until", "p p p", FLAVOUR_FORWARD),
    TEMPORAL(ALWAYS, "Alw", "p p", FLAVOUR_FORWARD | FLAVOUR_BACKWARD),
    TEMPORAL(SOMETIME, "Som", "p p", FLAVOUR_FORWARD | FLAVOUR_BACKWARD),
    TEMPORAL(BECOMES, "Becomes", "p p", 0),

    TIMED(SHIFT, "Past", FLAVOUR_BACKWARD),
    TIMED(LASTS, "Lasted", FLAVOUR_BACKWARD),
    TIMED(WITHIN, "WithinP", FLAVOUR_BACKWARD),
    TIMED(UNTIL, "Since", FLAVOUR_BACKWARD),
    ENDS(LASTS, "Lasts", FLAVOUR_FORWARD),
    ENDS(LASTS, "Lasted", FLAVOUR_BACKWARD),
    ENDS(WITHIN, "WithinF", FLAVOUR_FORWARD),
    ENDS(WITHIN, "WithinP", FLAVOUR_BACKWARD),
    ENDS(UNTIL, "Until", FLAVOUR_FORWARD),
    ENDS(UNTIL, "Since", FLAVOUR_BACKWARD),
    ONE_END(ALWAYS, "AlwF", FLAVOUR_FORWARD),
    ONE_END(ALWAYS, "AlwP", FLAVOUR_BACKWARD),
    ONE_END(SOMETIME, "SomF", FLAVOUR_FORWARD),
    ONE_END(SOMETIME, "SomP", FLAVOUR_BACKWARD),
    ALSO(TRUTH, FORM_CONSTANT, "btrue ⊤", 0, 0, 1),
    ALSO(NOT, FORM_PREFIX, "¬", PRECEDENCE_COMPARE - 1, 0, 0),
    COMPARISON(EQUAL, "/= ≠", TRAIT_NEGATED),
    COMPARISON(IN, "/: ∉", TRAIT_NEGATED),
    COMPARISON(IN, "∋", TRAIT_SWAPPED),
    COMPARISON(SUBSET, "/<: ⊈", TRAIT_NEGATED),
    COMPARISON(SUBSET, "⊇", TRAIT_SWAPPED),
    COMPARISON(PROPER_SUBSET, "/<<: ⊄", TRAIT_NEGATED),
    COMPARISON(PROPER_SUBSET, "⊃ ⊋", TRAIT_SWAPPED),
    COMPARISON(LESS, ">", TRAIT_SWAPPED),
    COMPARISON(AT_MOST, ">= ≥", TRAIT_SWAPPED),
    ALSO(COMPOSE, FORM_INFIX, "∘ circ", 160, TRAIT_SWAPPED, 0),
    ALSO(LIMIT, FORM_CONSTANT, "MAXINT", 0, 0, FLAVOUR_UPPER),
    ALSO(INTEGERS, FORM_CONSTANT, "NATURAL ℕ", 0, 0, FLAVOUR_FROM_ZERO),
    ALSO(INTEGERS, FORM_CONSTANT, "NATURAL1 ℕ1 ℕ₁", 0, 0, FLAVOUR_FROM_ONE),
    ALSO(INTEGERS, FORM_CONSTANT, "INT", 0, 0, FLAVOUR_MACHINE),
    ALSO(INTEGERS, FORM_CONSTANT, "NAT", 0, 0, FLAVOUR_MACHINE | FLAVOUR_FROM_ZERO),
    ALSO(INTEGERS, FORM_CONSTANT, "NAT1", 0, 0, FLAVOUR_MACHINE | FLAVOUR_FROM_ONE),
    ALSO(SUBSETS, FORM_CALL, "POW1 FIN1 ℙ1 ℙ₁", 0, 0, FLAVOUR_NONEMPTY),
    ALSO(SEQUENCES, FORM_CALL, "seq1", 0, 0, FLAVOUR_NONEMPTY),
    ALSO(SEQUENCES, FORM_CALL, "iseq", 0, 0, FLAVOUR_INJECTIVE),
    ALSO(SEQUENCES, FORM_CALL, "iseq1", 0, 0, FLAVOUR_INJECTIVE | FLAVOUR_NONEMPTY),
    ALSO(SEQUENCES, FORM_CALL, "perm", 0, 0, FLAVOUR_INJECTIVE | FLAVOUR_COMPLETE),
    ARROW("<<-> \uE100", KIND_TOTAL),
    ARROW("<->> \uE101", KIND_SURJECTIVE),
    ARROW("<<->> \uE102", KIND_TOTAL | KIND_SURJECTIVE),
    ARROW("+-> ⇸", FUNCTION),
    ARROW("--> →", FUNCTION | KIND_TOTAL),
    ARROW(">+> ⤔", INJECTION),
    ARROW(">-> ↣", INJECTION | KIND_TOTAL),
    ARROW("+->> +>> ⤀", SURJECTION),
    ARROW("-->> ->> ↠", SURJECTION | KIND_TOTAL),
    ARROW(">+>> ⤗", INJECTION | KIND_SURJECTIVE),
    ARROW(">->> ⤖", INJECTION | KIND_SURJECTIVE | KIND_TOTAL),
};

const Operator *operator_row(size_t row) {
    return &OPERATORS[row];
}

size_t operator_rows(void) {
    return G_N_ELEMENTS(OPERATORS);
}

unsigned operator_arity(Op op) {
    unsigned arity = 0;
    for (const char *at = OPERATORS[op].signature; *at; at++)
        arity += *at == ' ';
    return arity;
}

const Operator *operator_of_time(const char *word) {
    for (size_t row = OP_NOW; row < G_N_ELEMENTS(OPERATORS); row++)
        if (OPERATORS[row].form == FORM_TEMPORAL && g_str_equal(OPERATORS[row].spellings, word))
            return &OPERATORS[row];
    return NULL;
}

bool integers_low(unsigned flavour, int64_t *low) {
    if (flavour & (FLAVOUR_FROM_ZERO | FLAVOUR_FROM_ONE))
        *low = (flavour & FLAVOUR_FROM_ONE) != 0;
    else
        *low = flavour ? INT32_MIN : INT64_MIN;
    return flavour != 0;
}

bool integers_high(unsigned flavour, int64_t *high) {
    *high = (flavour & FLAVOUR_MACHINE) ? INT32_MAX : INT64_MAX;
    return (flavour & FLAVOUR_MACHINE) != 0;
}
