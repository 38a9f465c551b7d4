#include "rules/temporal/closure.h"

#include "rules/temporal/intervals.h"

static bool mentions_time(const Node *node) {
    for (uint32_t i = 0; i < node->count; i++)
        if (mentions_time(node->operands[i]))
            return true;
    return node->op >= OP_NOW || node_reads_signal(node);
}

static bool needs_instant(const Node *node) {
    if (node_spans_all_time(node))
        return false;
    for (uint32_t i = 0; i < node->count; i++)
        if (needs_instant(node->operands[i]))
            return true;
    return node->op >= OP_NOW || node_reads_signal(node);
}

// A rule holds at every instant anyway, so an Alw that only says so is dropped.
static Node *without_always(Node *node) {
    if (node->op == OP_ALWAYS && node_spans_all_time(node))
        return without_always(node->operands[0]);
    if (node->op == OP_AND || node->op == OP_FORALL)
        node->operands[0] = without_always(node->operands[0]);
    if (node->op == OP_AND || (node->op == OP_IMPLIES && !needs_instant(node->operands[0])))
        node->operands[1] = without_always(node->operands[1]);
    return node;
}

static Node *is_instant(Rewriter *rewriter, Instant instant, Place place) {
    const Value all = value_range(rewriter->arena, rewriter->history->from, rewriter->history->length);
    return part_predicate(rewriter, OP_IN, place, part_instant(rewriter, instant, place),
                          part_value(rewriter, all, type_set(rewriter->arena, rewriter->integer), place));
}

// The instant's guard goes inside the outer quantifiers, so that they all merge into one.
static Node *at_every_instant(Rewriter *rewriter, Instant instant, Node *truth) {
    const Place place = truth->place;
    Node *root =
        part_binding(rewriter, part_predicate(rewriter, OP_FORALL, place, truth, NULL), instant.base);
    Node *inner = root;
    while (inner->operands[0]->op == OP_FORALL)
        inner = inner->operands[0];
    inner->operands[0] =
        part_predicate(rewriter, OP_IMPLIES, place, is_instant(rewriter, instant, place), inner->operands[0]);
    return root;
}

// A quantifier that stands for an operator of time is no outermost variable of the rule.
static void seal(Rewriter *rewriter, const Node *written, Node **truth) {
    if (written->op == OP_FORALL)
        seal(rewriter, written->operands[0], &(*truth)->operands[0]);
    else if ((*truth)->op == OP_FORALL)
        *truth = part_both(rewriter, *truth, part_truth(rewriter, true, written->place));
}

static Node *finish(const Rewriter *rewriter, const Node *written, Node *rewritten,
                    Diagnostics *diagnostics) {
    if (!rewriter_is_full(rewriter))
        return rewritten;
    diagnose_error(
        diagnostics, written->place,
        "with its operators of time written out, the formula has more than five million parts; split it");
    return NULL;
}

Node *temporal_close(Formula *formula, const History *history, Node *root, Stance stance,
                     Diagnostics *diagnostics) {
    if (!mentions_time(root))
        return root;
    Rewriter rewriter = rewriter_new(formula->arena, history);
    const Instant now = {instant_new(&rewriter, root->place).base, 0, true, true};
    const Setting setting = {.instant = now};
    if (root->type->tag != TYPE_PREDICATE) {
        Node *known = part_both(&rewriter, is_instant(&rewriter, now, root->place),
                                reading_known(&rewriter, root, setting));
        return finish(&rewriter, root,
                      part_lambda(&rewriter, now.base, known, reading_value(&rewriter, root, setting)),
                      diagnostics);
    }
    root = without_always(root);
    Node *truth = reading_truth(&rewriter, root, setting, stance == STANCE_KIND);
    if (!finish(&rewriter, root, truth, diagnostics))
        return NULL;
    seal(&rewriter, root, &truth);
    formula->doubtful = rewriter.doubtful;
    formula->instant = needs_instant(root) ? now.base : NULL;
    return formula->instant ? at_every_instant(&rewriter, now, truth) : truth;
}

Node *temporal_within(const Formula *formula, const History *history, Node *root, Diagnostics *diagnostics) {
    const Place place = root->place;
    if (!mentions_time(root))
        return root;
    if (!formula->instant && needs_instant(root)) {
        diagnose_error(diagnostics, place, "this depends on the current instant, but its rule does not");
        return NULL;
    }
    Rewriter rewriter = rewriter_new(formula->arena, history);
    const Setting setting = {.instant = {formula->instant, 0, true, true}};
    Node *known = reading_known(&rewriter, root, setting);
    Node *value = reading_value(&rewriter, root, setting);
    Node *nothing =
        part_value(&rewriter, EMPTY_SET, type_relation(formula->arena, rewriter.integer, root->type), place);
    Node *undefined =
        part_new(&rewriter, OP_APPLY, root->type, place, nothing, part_number(&rewriter, 0, place));
    return finish(&rewriter, root, known ? part_choice(&rewriter, place, known, value, undefined) : value,
                  diagnostics);
}
