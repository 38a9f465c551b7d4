// Proves the transitions one at a time, in the manner of the SPY, SPYH and S methods. A proved transition may
// be used on the way to any later check, so tests run on where the H-method would start again.
//
// With k extra states, a gate a is proved to be its base fact b thus. Every word u of up to k inputs follows
// both. Each a·u and b·u is separated from the base, and from a·v and b·v for each prefix v of u, wherever
// the states differ. Suppose that a minimal implementation passes, and yet a shortest word w tells a from b.
// Then w has more than k inputs, and its first k + 1 prefixes give pairs of different states. Each pair is
// told apart sooner than the one before, so as edges they form a forest. Each tree of it holds at most one
// base state, which leaves k + 1 states outside the base: one too many. When all transitions are proved, the
// base is a copy of the machine.
#include "base/random.h"
#include "engine/suites/methods/prover.h"

enum { MOST_GATES_SEEN = 128 };

// The facts a·u and b·u, and those for the prefixes of u.
typedef struct Rung {
    uint32_t facts[2];
    const struct Rung *before;
} Rung;

typedef void Visit(const Prover *prover, const Rung *rung, uint32_t fact);

typedef struct Agenda {
    Evidence *evidence;
    Random random;
    uint32_t crowd;   // so many tests waiting behind a gate make it urgent
    uint32_t haste;   // how much the cost of reaching a state counts against its depth
    uint32_t *passed; // for each base fact, the inputs before this one are proved
} Agenda;

// Longer words go first: what they add also follows their prefixes.
static void climb(const Prover *prover, const Rung *rung, unsigned more, Visit *visit) {
    for (uint32_t input = 0; more && input < prover->machine->inputs; input++) {
        Rung next = {.before = rung};
        for (unsigned side = 0; side < 2; side++)
            next.facts[side] = evidence_add(prover->evidence, rung->facts[side], (Word){&input, 1});
        climb(prover, &next, more - 1, visit);
    }
    for (unsigned side = 0; side < 2; side++)
        if (!evidence_is_base(prover->evidence, rung->facts[side]))
            visit(prover, rung, rung->facts[side]);
}

static void prepare(const Prover *prover, const Rung *rung G_GNUC_UNUSED, uint32_t fact) {
    prover_prepare(prover, fact);
}

// A base fact on this rung needs no visit, as those before it are identified on theirs.
static void separate(const Prover *prover, const Rung *rung, uint32_t fact) {
    prover_identify(prover, fact);
    while ((rung = rung->before))
        for (unsigned side = 0; side < 2; side++)
            prover_separate(prover, fact, rung->facts[side]);
}

static void prove(const Prover *prover, uint32_t gate) {
    Evidence *evidence = prover->evidence;
    const Rung first = {{gate, evidence->base[evidence_fact(evidence, gate)->state]}, NULL};
    climb(prover, &first, evidence->survey->extra_states, prepare);
    climb(prover, &first, evidence->survey->extra_states, separate);
    evidence_merge(evidence, gate);
}

// The gate whose proof lets the most tests run on, if they are a crowd.
static uint32_t urgent_gate(const Agenda *agenda) {
    GArray *gates = agenda->evidence->gates;
    uint32_t best = TRIE_NONE, most = agenda->crowd - 1;
    for (guint i = gates->len, seen = 0; i-- && seen < MOST_GATES_SEEN; seen++) {
        const uint32_t gate = g_array_index(gates, uint32_t, i);
        Fact *fact = evidence_fact(agenda->evidence, gate);
        if (!fact->waiting) {
            fact->listed = false;
            g_array_remove_index_fast(gates, i);
        } else if (fact->waiting > most) {
            most = fact->waiting;
            best = gate;
        }
    }
    return best;
}

// Opens an unproved transition of a state that some test ends near. TRIE_NONE when all are proved.
static uint32_t nearest_gate(Agenda *agenda) {
    Evidence *evidence = agenda->evidence;
    const Survey *survey = evidence->survey;
    uint32_t best = TRIE_NONE;
    double least = 0;
    for (uint32_t fact = 0; fact < evidence->states; fact++) {
        uint32_t *input = &agenda->passed[fact];
        while (*input < survey->machine->inputs &&
               evidence_is_base(evidence, evidence_after(evidence, fact, *input)))
            ++*input;
        if (*input == survey->machine->inputs)
            continue;
        const double cost = (double)agenda->haste * evidence_cost(evidence, fact) -
                            survey->access[survey->order[fact]].depth + random_unit(&agenda->random);
        if (best == TRIE_NONE || cost < least) {
            least = cost;
            best = fact;
        }
    }
    return best == TRIE_NONE ? best : evidence_add(evidence, best, (Word){&agenda->passed[best], 1});
}

Trie *suite_convergent(const Survey *survey, Tactics tactics) {
    g_autoptr(Arena) arena = arena_new();
    const uint32_t states = survey->machine->states;
    const Prover prover = prover_new(arena, survey, tactics);
    for (uint32_t fact = states; fact--;)
        prover_prepare(&prover, fact);
    for (uint32_t fact = 0; fact < states; fact++)
        prover_identify(&prover, fact);
    Agenda agenda = {.evidence = prover.evidence,
                     .random = random_stream(0, tactics.seed),
                     .crowd = 1 + tactics.seed % 3,
                     .haste = tactics.seed % 5 < 3 ? 8 : 2,
                     .passed = ARENA_ARRAY(arena, uint32_t, states)};
    for (uint32_t gate;
         (gate = urgent_gate(&agenda)) != TRIE_NONE || (gate = nearest_gate(&agenda)) != TRIE_NONE;)
        prove(&prover, gate);
    return evidence_finish(prover.evidence);
}
