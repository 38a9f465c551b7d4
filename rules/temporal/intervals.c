// Time has no ends, yet an operator without a bound looks only as far as its horizon. Its operands read
// nothing but unknown cells from there on, so they keep their value, and the horizon stands for all that lies
// beyond.
#include "rules/temporal/intervals.h"

enum { FARTHEST_REACH = 10000 };

typedef struct Horizon {
    int64_t early;
    int64_t late;
    bool exact; // else the operands may change beyond it, and are unknown from it on
} Horizon;

// One operator being rewritten.
typedef struct Sweep {
    Rewriter *rewriter;
    const Node *node;
    Setting setting;
    bool kind;
    int way; // 1 into the future, -1 into the past
} Sweep;

static bool is_short_literal(const Node *distance) {
    return distance->op == OP_VALUE && distance->value->number >= 0 &&
           distance->value->number <= FARTHEST_REACH;
}

static int way_of(const Node *node) {
    return (node->flavour & FLAVOUR_FORWARD) ? 1 : -1;
}

// How far outside the history the node's value may still change.
static int64_t reach_of(const Node *node, bool *exact) {
    int64_t reach = 0;
    if (node_spans_all_time(node))
        return 0;
    for (uint32_t i = 0; i < node->count; i++) {
        const int64_t inner = reach_of(node->operands[i], exact);
        reach = MAX(reach, inner);
    }
    const bool bounded = node->op == OP_SHIFT || node->op == OP_LASTS || node->op == OP_WITHIN;
    if (bounded && is_short_literal(node->operands[1]))
        return reach + node->operands[1]->value->number;
    *exact = *exact && !bounded && node->op != OP_NOW;
    return reach + (node->op > OP_NOW);
}

static Horizon horizon_of(const Sweep *sweep) {
    const History *history = sweep->rewriter->history;
    bool exact = true;
    int64_t reach = 0;
    for (uint32_t i = 0; i < sweep->node->count; i++) {
        const int64_t inner = reach_of(sweep->node->operands[i], &exact);
        reach = MAX(reach, inner);
    }
    return (Horizon){history->from - reach - 1, history_last(history) + reach + 1, exact};
}

static Node *distant(Rewriter *rewriter, const Node *node, Setting setting, int64_t nudge) {
    const Node *distance = node->operands[1];
    const Instant start = instant_moved(setting.instant, nudge);
    if (is_short_literal(distance))
        return part_instant(rewriter, instant_moved(start, way_of(node) * distance->value->number),
                            node->place);
    return part_new(rewriter, way_of(node) > 0 ? OP_PLUS : OP_MINUS, rewriter->integer, node->place,
                    part_instant(rewriter, start, node->place), reading_value(rewriter, distance, setting));
}

Setting shift_setting(Rewriter *rewriter, const Node *shift, Setting here) {
    const Node *distance = shift->operands[1];
    here.instant = is_short_literal(distance)
                       ? instant_moved(here.instant, way_of(shift) * distance->value->number)
                       : instant_new(rewriter, shift->place);
    return here;
}

Node *shift_around(Rewriter *rewriter, const Node *shift, Setting here, Setting there, Node *read) {
    if (is_short_literal(shift->operands[1]))
        return read;
    return part_binding(
        rewriter,
        part_new(rewriter, OP_LET, read->type, shift->place, distant(rewriter, shift, here, 0), read),
        there.instant.base);
}

// The setting at each instant of an interval that begins at the current one.
static Setting along(const Sweep *sweep) {
    Setting setting = sweep->setting;
    const bool one_way = !node_spans_all_time(sweep->node);
    setting.instant = instant_new(sweep->rewriter, sweep->node->place);
    setting.instant.not_early = one_way && sweep->way > 0 && sweep->setting.instant.not_early;
    setting.instant.not_late = one_way && sweep->way < 0 && sweep->setting.instant.not_late;
    return setting;
}

static Node *near_end(const Sweep *sweep) {
    const int step = (sweep->node->flavour & FLAVOUR_NEAR) ? 0 : sweep->way;
    return part_instant(sweep->rewriter, instant_moved(sweep->setting.instant, step), sweep->node->place);
}

static int far_nudge(const Sweep *sweep) {
    return (sweep->node->flavour & FLAVOUR_FAR) ? 0 : -sweep->way;
}

static Node *among(const Sweep *sweep, Instant each, Node *low, Node *high) {
    Rewriter *rewriter = sweep->rewriter;
    const Place place = sweep->node->place;
    return part_predicate(
        rewriter, OP_IN, place, part_instant(rewriter, each, place),
        part_new(rewriter, OP_RANGE, type_set(rewriter->arena, rewriter->integer), place, low, high));
}

static Node *negated(Rewriter *rewriter, Node *number) {
    return part_new(rewriter, OP_NEGATE, rewriter->integer, number->place, number, NULL);
}

static Node *quantified(const Sweep *sweep, bool every, Instant each, Node *near, Node *far, Node *claim) {
    Rewriter *rewriter = sweep->rewriter;
    const Place place = sweep->node->place;
    // A search ends soonest if it starts nearby, and a range ascends, so one into the past counts negated
    // instants.
    if (sweep->way < 0 && (sweep->node->op == OP_UNTIL || sweep->node->op == OP_SOMETIME)) {
        const Instant mirrored = instant_new(rewriter, place);
        Sweep forward = *sweep;
        forward.way = 1;
        Node *let = part_predicate(rewriter, OP_LET, place,
                                   negated(rewriter, part_instant(rewriter, mirrored, place)), claim);
        return quantified(&forward, every, mirrored, negated(rewriter, near), negated(rewriter, far),
                          part_binding(rewriter, let, each.base));
    }
    Node *range = sweep->way > 0 ? among(sweep, each, near, far) : among(sweep, each, far, near);
    Node *body = part_predicate(rewriter, every ? OP_IMPLIES : OP_AND, place, range, claim);
    return part_binding(rewriter, part_predicate(rewriter, every ? OP_FORALL : OP_EXISTS, place, body, NULL),
                        each.base);
}

static Node *bounded(const Sweep *sweep) {
    const Node *node = sweep->node;
    Rewriter *rewriter = sweep->rewriter;
    const Setting each = along(sweep);
    Node *truth = quantified(sweep, node->op == OP_LASTS, each.instant, near_end(sweep),
                             distant(rewriter, node, sweep->setting, far_nudge(sweep)),
                             reading_truth(rewriter, node->operands[0], each, sweep->kind));
    return part_guarded(rewriter, reading_known(rewriter, node->operands[1], sweep->setting), truth,
                        sweep->kind);
}

static Node *operand_within(const Sweep *sweep, const Horizon *horizon, uint32_t operand, Setting each) {
    Rewriter *rewriter = sweep->rewriter;
    const Place place = sweep->node->place;
    Node *visible = horizon->exact
                        ? NULL
                        : among(sweep, each.instant, part_number(rewriter, horizon->early + 1, place),
                                part_number(rewriter, horizon->late - 1, place));
    return part_guarded(rewriter, visible,
                        reading_truth(rewriter, sweep->node->operands[operand], each, sweep->kind),
                        sweep->kind);
}

// The horizon, or the near end if that lies beyond it.
static Node *far_end(const Sweep *sweep, const Horizon *horizon) {
    Rewriter *rewriter = sweep->rewriter;
    const Place place = sweep->node->place;
    const Instant now = sweep->setting.instant;
    Node *edge = part_number(rewriter, sweep->way > 0 ? horizon->late : horizon->early, place);
    if (node_spans_all_time(sweep->node) || (sweep->way > 0 ? now.not_late : now.not_early))
        return edge;
    Node *both = part_new(rewriter, OP_SET, type_set(rewriter->arena, rewriter->integer), place, edge,
                          near_end(sweep));
    return part_new(rewriter, sweep->way > 0 ? OP_MAX : OP_MIN, rewriter->integer, place, both, NULL);
}

static Node *unbounded(const Sweep *sweep) {
    const Node *node = sweep->node;
    Rewriter *rewriter = sweep->rewriter;
    const Horizon horizon = horizon_of(sweep);
    const Setting each = along(sweep);
    Node *claim = operand_within(sweep, &horizon, node->count - 1, each);
    if (node->op == OP_UNTIL) {
        const Setting between = along(sweep);
        Node *end = part_instant(rewriter, instant_moved(each.instant, far_nudge(sweep)), node->place);
        claim = part_both(rewriter, claim,
                          quantified(sweep, true, between.instant, near_end(sweep), end,
                                     operand_within(sweep, &horizon, 0, between)));
    }
    Node *near =
        node_spans_all_time(node) ? part_number(rewriter, horizon.early, node->place) : near_end(sweep);
    return quantified(sweep, node->op == OP_ALWAYS, each.instant, near, far_end(sweep, &horizon), claim);
}

static Node *becomes(const Sweep *sweep) {
    Rewriter *rewriter = sweep->rewriter;
    const Node *operand = sweep->node->operands[0];
    const Place place = sweep->node->place;
    Setting before = sweep->setting;
    before.instant = instant_moved(before.instant, -1);
    return part_predicate(rewriter, OP_AND, place,
                          reading_truth(rewriter, operand, sweep->setting, sweep->kind),
                          part_predicate(rewriter, OP_NOT, place,
                                         reading_truth(rewriter, operand, before, !sweep->kind), NULL));
}

static Node *shifted(const Sweep *sweep) {
    Rewriter *rewriter = sweep->rewriter;
    const Node *node = sweep->node;
    const Setting there = shift_setting(rewriter, node, sweep->setting);
    Node *truth = shift_around(rewriter, node, sweep->setting, there,
                               reading_truth(rewriter, node->operands[0], there, sweep->kind));
    // A message about it would else quote the operand as if it were about the current instant.
    truth =
        part_predicate(rewriter, OP_EQUIVALENT, node->place, truth, part_truth(rewriter, true, node->place));
    return part_guarded(rewriter, reading_known(rewriter, node->operands[1], sweep->setting), truth,
                        sweep->kind);
}

Node *interval_truth(Rewriter *rewriter, const Node *node, Setting setting, bool kind) {
    const Sweep sweep = {rewriter, node, setting, kind, way_of(node)};
    switch (node->op) {
    case OP_SHIFT: return shifted(&sweep);
    case OP_BECOMES: return becomes(&sweep);
    case OP_LASTS:
    case OP_WITHIN: return bounded(&sweep);
    default: return unbounded(&sweep);
    }
}
