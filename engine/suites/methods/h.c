// The H-method (Dorofeeva, El-Fakih, Yevtushenko). The suite holds the traversal, and separates each of its
// words from those of the state cover and from its own prefixes, wherever they reach different states. The
// words that do so are chosen pair by pair.
#include "engine/suites/methods/prover.h"

typedef void Visit(const Prover *prover, uint32_t fact);

// Longer words go first: what they add also follows their prefixes.
static void traverse(const Prover *prover, uint32_t fact, uint32_t input, unsigned more, Visit *visit) {
    fact = evidence_add(prover->evidence, fact, (Word){&input, 1});
    for (uint32_t further = 0; more && further < prover->machine->inputs; further++)
        traverse(prover, fact, further, more - 1, visit);
    visit(prover, fact);
}

static void visit_all(const Prover *prover, Visit *visit) {
    const Evidence *evidence = prover->evidence;
    for (uint32_t state = 0; state < evidence->states; state++)
        for (uint32_t input = 0; input < prover->machine->inputs; input++)
            if (!survey_covers(evidence->survey, state, input))
                traverse(prover, evidence->base[state], input, evidence->survey->extra_states, visit);
}

static void separate_from_prefixes(const Prover *prover, uint32_t fact) {
    const Trie *tree = prover->evidence->tree;
    for (uint32_t prefix = tree->nodes[fact].parent; !evidence_is_base(prover->evidence, prefix);
         prefix = tree->nodes[prefix].parent)
        prover_separate(prover, fact, prefix);
}

Trie *suite_h(const Survey *survey, Tactics tactics) {
    g_autoptr(Arena) arena = arena_new();
    const Prover prover = prover_new(arena, survey, tactics);
    visit_all(&prover, prover_prepare);
    visit_all(&prover, prover_identify);
    visit_all(&prover, separate_from_prefixes);
    for (uint32_t fact = 0; fact < survey->machine->states; fact++)
        prover_identify(&prover, fact);
    return evidence_finish(prover.evidence);
}
