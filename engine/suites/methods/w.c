// The W-method (Vasilevskii, Chow) and the Wp-method (Fujiwara and others). Each word inside the traversal is
// followed by the characterisation set, and each word of its frontier by the set of the state that it
// reaches.
#include "engine/suites/methods/builders.h"

typedef struct Traversal {
    const Mealy *machine;
    const Identifiers *identifiers;
    Trie *tests;
} Traversal;

static void append_set(Trie *tests, uint32_t node, WordSet set) {
    for (const Word *word = set.words; set.count--; word++)
        for (uint32_t i = 0, at = node; i < word->length; i++)
            at = trie_step(tests, at, word->inputs[i]);
}

static void traverse(const Traversal *traversal, uint32_t node, uint32_t state, uint32_t input,
                     unsigned more) {
    node = trie_step(traversal->tests, node, input);
    state = traversal->machine->next[mealy_at(traversal->machine, state, input)];
    append_set(traversal->tests, node,
               more ? traversal->identifiers->all : traversal->identifiers->states[state]);
    for (uint32_t further = 0; more && further < traversal->machine->inputs; further++)
        traverse(traversal, node, state, further, more - 1);
}

Trie *suite_w(const Survey *survey, const Identifiers *identifiers) {
    const Mealy *machine = survey->machine;
    const Traversal traversal = {machine, identifiers, trie_new()};
    g_autofree uint32_t *nodes = g_new0(uint32_t, machine->states);
    for (uint32_t i = 0; i < machine->states; i++) {
        const uint32_t state = survey->order[i];
        if (i)
            nodes[state] =
                trie_step(traversal.tests, nodes[survey->access[state].from], survey->access[state].input);
        append_set(traversal.tests, nodes[state], identifiers->all);
        for (uint32_t input = 0; input < machine->inputs; input++)
            if (!survey_covers(survey, state, input))
                traverse(&traversal, nodes[state], state, input, survey->extra_states);
    }
    return traversal.tests;
}
