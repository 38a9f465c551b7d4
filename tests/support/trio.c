#include "tests/support/trio.h"

// Time is cut off this far from the trace. Nothing changes out there, so the last value stands for the rest.
enum { MARGIN = 40, LINE = 2 * MARGIN + LONGEST_TRACE, BY_SIGNAL = -1 };

typedef enum Shape3 {
    IS_P,
    IS_Q,
    IS_TRUE,
    SAME_N,
    ONE_ON,
    SOME_ON, // these have no operand
    NEGATION,
    SHIFTED,
    LASTING,
    WITHIN,
    EVER_AFTER,
    SOME_TIME,
    ALL_TIME,
    ANY_TIME,
    RISING, // one
    BOTH,
    EITHER,
    IMPLICATION,
    SAME,
    UP_TO, // two
    CHOICE,
    SHAPES
} Shape3;

struct Trio {
    Shape3 shape;
    const Trio *parts[3];
    int way;
    int distance; // or BY_SIGNAL, for the value of n
    bool near;
    bool far;
    bool plain; // spelled without its ends
};

Trace trace_random(Random *random, int length) {
    Trace trace = {.length = length};
    for (int i = 0; i < length; i++) {
        trace.p[i] = random_below(random, 3) > 0;
        trace.q[i] = (int)random_below(random, 2);
        trace.n[i] = (int)random_below(random, 3);
        trace.on[0][i] = (int)random_below(random, 2);
        trace.on[1][i] = (int)random_below(random, 2);
    }
    return trace;
}

void trace_put(const Trace *trace, bool with_q) {
    g_autoptr(GString) log = g_string_new("instant,p,q,n,on(a),on(b)\n");
    for (int i = 0; i < trace->length; i++)
        g_string_append_printf(log, "%d,%d,%s,%d,%d,%d\n", TRACE_START + i, trace->p[i],
                               !with_q       ? "?"
                               : trace->q[i] ? "1"
                                             : "0",
                               trace->n[i], trace->on[0][i], trace->on[1][i]);
    put("t.csv", log->str);
    put("wheeltap.yaml", "rules: [t.rules]\nsubject: [t.csv]\ntypes: {Lamp: [a, b], Small: 0..2}\nhistory:\n"
                         "  inputs: {p: BOOL, n: Small, on: Lamp -> BOOL}\n  outputs: {q: BOOL}\n");
}

// Under an operator without a bound, only literal distances are read exactly.
static const Trio *grown(Random *random, int depth, bool literal) {
    Trio *trio = ARENA_NEW(scratch_arena(), Trio);
    trio->shape =
        depth ? NEGATION + random_below(random, SHAPES - NEGATION) : random_below(random, NEGATION + 3);
    trio->shape = !depth && trio->shape >= NEGATION ? IS_Q : trio->shape;
    trio->way = random_below(random, 2) ? 1 : -1;
    trio->distance = depth && !literal && !random_below(random, 4) ? BY_SIGNAL : (int)random_below(random, 4);
    trio->plain = !random_below(random, 4);
    trio->near = !trio->plain && random_below(random, 2);
    trio->far = !trio->plain && random_below(random, 2);
    literal = literal || trio->shape == UP_TO || (trio->shape >= EVER_AFTER && trio->shape <= ANY_TIME);
    for (int i = 0; i < (trio->shape >= NEGATION) + (trio->shape >= BOTH) + (trio->shape == CHOICE); i++)
        trio->parts[i] = grown(random, (int)random_below(random, (uint32_t)depth), literal);
    return trio;
}

const Trio *trio_random(Random *random, int depth) {
    return grown(random, depth, false);
}

static const char *text_of(const Trio *trio) {
    if (!trio)
        return "";
    const char *a = text_of(trio->parts[0]), *b = text_of(trio->parts[1]);
    const char *distance = trio->distance == BY_SIGNAL ? "n" : TEXT("%d", trio->distance);
    const char *end = trio->plain ? "" : trio->near ? "_i" : "_e";
    const char *ends = TEXT("%s%s", end, trio->plain ? "" : trio->far ? "i" : "e");
    const bool ahead = trio->way > 0;
    const char *shift = ahead ? "Futr" : "Past";
    switch (trio->shape) {
    case IS_P: return "p";
    case IS_Q: return "q";
    case IS_TRUE: return "btrue";
    case SAME_N: return TEXT("(%s(n, %s) = n)", shift, distance);
    case ONE_ON: return TEXT("(card({l | %s(on(l), %s)}) = 1)", shift, distance);
    case SOME_ON: return "#l.(on(l))";
    case NEGATION: return TEXT("not(%s)", a);
    case SHIFTED: return TEXT("%s(%s, %s)", shift, a, distance);
    case LASTING: return TEXT("%s%s(%s, %s)", ahead ? "Lasts" : "Lasted", ends, a, distance);
    case WITHIN: return TEXT("Within%c%s(%s, %s)", ahead ? 'F' : 'P', ends, a, distance);
    case EVER_AFTER: return TEXT("Alw%c%s(%s)", ahead ? 'F' : 'P', end, a);
    case SOME_TIME: return TEXT("Som%c%s(%s)", ahead ? 'F' : 'P', end, a);
    case ALL_TIME: return TEXT("Alw(%s)", a);
    case ANY_TIME: return TEXT("Som(%s)", a);
    case RISING: return TEXT("Becomes(%s)", a);
    case BOTH: return TEXT("(%s & %s)", a, b);
    case EITHER: return TEXT("(%s or %s)", a, b);
    case IMPLICATION: return TEXT("(%s => %s)", a, b);
    case SAME: return TEXT("(%s <=> %s)", a, b);
    case UP_TO: return TEXT("%s%s(%s, %s)", ahead ? "Until" : "Since", ends, a, b);
    default: return TEXT("IF %s THEN %s & btrue ELSE %s END", a, b, text_of(trio->parts[2]));
    }
}

const char *trio_rule(const Trio *trio, int number) {
    return TEXT("rule r%d [formal] now : instants => %s\n", number, text_of(trio));
}

typedef struct Line {
    Kleene at[LINE];
} Line;

static Kleene read_at(const Line *line, int t) {
    return line->at[CLAMP(t, 0, LINE - 1)];
}

static Kleene negated(Kleene truth) {
    return KLEENE_TRUE - truth;
}

static bool inside(const Trace *trace, int t) {
    return t >= MARGIN && t < MARGIN + trace->length;
}

static Kleene atom_at(const Trio *trio, const Trace *trace, int t) {
    const int there = t + (trio->shape == SAME_N || trio->shape == ONE_ON ? trio->way * trio->distance : 0);
    const int i = there - MARGIN;
    if (trio->shape == IS_TRUE)
        return KLEENE_TRUE;
    if (!inside(trace, there) || (trio->shape == SAME_N && !inside(trace, t)))
        return KLEENE_UNKNOWN;
    const int lit = trace->on[0][i] + trace->on[1][i];
    const bool truth = trio->shape == IS_P     ? trace->p[i]
                       : trio->shape == IS_Q   ? trace->q[i]
                       : trio->shape == SAME_N ? trace->n[i] == trace->n[t - MARGIN]
                       : trio->shape == ONE_ON ? lit == 1
                                               : lit > 0;
    return truth ? KLEENE_TRUE : KLEENE_FALSE;
}

// Over the distances from `first` to `last`.
static Kleene over(const Line *line, bool every, int t, int way, int first, int last) {
    Kleene truth = every ? KLEENE_TRUE : KLEENE_FALSE;
    for (int d = first; d <= last; d++)
        truth = every ? MIN(truth, read_at(line, t + way * d)) : MAX(truth, read_at(line, t + way * d));
    return truth;
}

static Kleene until_at(const Trio *trio, const Line *lines, int t) {
    Kleene truth = KLEENE_FALSE;
    Kleene held = KLEENE_TRUE;
    for (int d = !trio->near; d <= LINE; d++) {
        const Kleene also = MIN(held, read_at(&lines[0], t + trio->way * d));
        const Kleene witness = MIN(trio->far ? also : held, read_at(&lines[1], t + trio->way * d));
        truth = MAX(truth, witness);
        held = also;
    }
    return truth;
}

static Kleene truth_at(const Trio *trio, const Trace *trace, const Line *lines, int t) {
    const Kleene a = lines[0].at[t], b = lines[1].at[t];
    const bool by_signal = trio->distance == BY_SIGNAL && trio->shape >= SHIFTED && trio->shape <= WITHIN;
    if (by_signal && !inside(trace, t))
        return KLEENE_UNKNOWN;
    const int distance = by_signal ? trace->n[t - MARGIN] : trio->distance;
    switch (trio->shape) {
    case NEGATION: return negated(a);
    case SHIFTED: return read_at(lines, t + trio->way * distance);
    case LASTING:
    case WITHIN: return over(lines, trio->shape == LASTING, t, trio->way, !trio->near, distance - !trio->far);
    case EVER_AFTER:
    case SOME_TIME: return over(lines, trio->shape == EVER_AFTER, t, trio->way, !trio->near, LINE);
    case ALL_TIME:
    case ANY_TIME: return over(lines, trio->shape == ALL_TIME, 0, 1, 0, LINE);
    case RISING: return MIN(a, negated(read_at(lines, t - 1)));
    case BOTH: return MIN(a, b);
    case EITHER: return MAX(a, b);
    case IMPLICATION: return MAX(negated(a), b);
    case SAME:
        return a == KLEENE_UNKNOWN || b == KLEENE_UNKNOWN ? KLEENE_UNKNOWN
               : a == b                                   ? KLEENE_TRUE
                                                          : KLEENE_FALSE;
    case UP_TO: return until_at(trio, lines, t);
    case CHOICE:
        return a == KLEENE_FALSE                         ? lines[2].at[t]
               : a == KLEENE_TRUE || b == lines[2].at[t] ? b
                                                         : KLEENE_UNKNOWN;
    default: return atom_at(trio, trace, t);
    }
}

static Line line_of(const Trio *trio, const Trace *trace) {
    Line lines[3] = {0};
    Line line;
    for (int i = 0; i < 3 && trio->parts[i]; i++)
        lines[i] = line_of(trio->parts[i], trace);
    for (int t = 0; t < LINE; t++)
        line.at[t] = truth_at(trio, trace, lines, t);
    return line;
}

void trio_evaluate(const Trio *trio, const Trace *trace, Kleene *at_each_instant) {
    const Line line = line_of(trio, trace);
    for (int i = 0; i < trace->length; i++)
        at_each_instant[i] = line.at[MARGIN + i];
}
