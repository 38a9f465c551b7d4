#include "rules/temporal/readings.h"

#include "rules/derive.h"
#include "rules/temporal/intervals.h"

typedef struct Renaming {
    const struct Renaming *outer;
    const Binder *written;
    const Binder *fresh;
} Renaming;

typedef struct Doubt {
    const Node *guard;
    Setting setting; // of the guard, with the doubts before it
} Doubt;

static bool may_look_outside(const Node *node, Instant instant) {
    for (uint32_t i = 0; i < node->count; i++)
        if (may_look_outside(node->operands[i], instant))
            return true;
    return node->op > OP_NOW || (node_reads_signal(node) && !instant_is_inside(instant));
}

static bool is_partial(const Node *node) {
    if (node->op == OP_APPLY)
        return !node_reads_signal(node->operands[0]) && !node_is_total_function(node->operands[0]);
    if (node->op == OP_DIVIDE && node->operands[1]->op == OP_VALUE)
        return !node->operands[1]->value->number;
    return operator_row(node->op)->traits & TRAIT_PARTIAL;
}

static bool has_partial(const Node *node) {
    for (uint32_t i = 0; i < node->count; i++)
        if (has_partial(node->operands[i]))
            return true;
    return is_partial(node);
}

static bool is_sure(const Node *node, Setting setting) {
    return !may_look_outside(node, setting.instant) && !(setting.doubt && has_partial(node));
}

static bool is_predicate(const Node *node) {
    return node->type->tag == TYPE_PREDICATE;
}

// A copy that still has the node's operands. If it binds, the setting then names its variables.
static Node *shell(Rewriter *rewriter, const Node *node, Setting *setting) {
    Arena *arena = rewriter->arena;
    Node *copy = node_clone(arena, node);
    rewriter->size++;
    if (!node_binds(node))
        return copy;
    const uint32_t count = node->binder->count;
    copy->binder =
        arena_copy(arena, &(Binder){ARENA_ARRAY(arena, Variable *, count), count, NULL}, sizeof(Binder));
    for (uint32_t i = 0; i < count; i++)
        copy->binder->variables[i] = arena_copy(arena, node->binder->variables[i], sizeof(Variable));
    setting->renaming =
        arena_copy(arena, &(Renaming){setting->renaming, node->binder, copy->binder}, sizeof(Renaming));
    return copy;
}

static Variable *renamed(const Renaming *renaming, Variable *variable) {
    for (; renaming; renaming = renaming->outer)
        for (uint32_t i = 0; i < renaming->written->count; i++)
            if (renaming->written->variables[i] == variable)
                return renaming->fresh->variables[i];
    return variable;
}

// `arguments` is NULL for a signal that takes none.
static Node *cell_of(Rewriter *rewriter, const Column *column, Node *arguments, Instant instant,
                     Place place) {
    Node *whole = node_new(rewriter->arena, OP_COLUMN, place, 0);
    Node *key = part_instant(rewriter, instant, place);
    whole->column = column;
    whole->type = column->type;
    if (arguments)
        key = part_new(rewriter, OP_PAIR, column->key_type, place, arguments, key);
    return part_new(rewriter, OP_APPLY, column->value_type, place, whole, key);
}

// A signal that is not applied is the function from all its arguments.
static Node *signal_at(Rewriter *rewriter, const Node *node, Instant instant) {
    const Signal *signal = node->column->signal;
    const Place place = node->place;
    if (!signal->arguments.type)
        return cell_of(rewriter, node->column, NULL, instant, place);
    Variable *track = variable_new(rewriter, "argument", signal->arguments.type, place);
    Node *all = part_value(rewriter, signal->tracks, type_set(rewriter->arena, track->type), place);
    return part_lambda(
        rewriter, track, part_predicate(rewriter, OP_IN, place, part_variable(rewriter, track, place), all),
        cell_of(rewriter, node->column, part_variable(rewriter, track, place), instant, place));
}

static Node *with_values(Rewriter *rewriter, const Node *node, Setting setting) {
    Node *copy = shell(rewriter, node, &setting);
    for (uint32_t i = 0; i < node->count; i++)
        copy->operands[i] = reading_value(rewriter, node->operands[i], setting);
    if (node->op == OP_VARIABLE)
        copy->variable = renamed(setting.renaming, node->variable);
    return copy;
}

Node *reading_value(Rewriter *rewriter, const Node *node, Setting setting) {
    if (rewriter_is_full(rewriter))
        return part_truth(rewriter, true, node->place);
    if (is_predicate(node) && !is_sure(node, setting))
        return reading_truth(rewriter, node, setting, true);
    if (node->op == OP_NOW)
        return part_instant(rewriter, setting.instant, node->place);
    if (node_reads_signal(node))
        return signal_at(rewriter, node, setting.instant);
    if (node->op == OP_APPLY && node_reads_signal(node->operands[0]))
        return cell_of(rewriter, node->operands[0]->column,
                       reading_value(rewriter, node->operands[1], setting), setting.instant, node->place);
    if (node->op != OP_SHIFT)
        return with_values(rewriter, node, setting);
    const Setting there = shift_setting(rewriter, node, setting);
    Node *value =
        shift_around(rewriter, node, setting, there, reading_value(rewriter, node->operands[0], there));
    value->place = node->place;
    return value;
}

static Node *decided(Rewriter *rewriter, const Node *predicate, Setting setting) {
    return part_predicate(rewriter, OP_IMPLIES, predicate->place,
                          reading_truth(rewriter, predicate, setting, true),
                          reading_truth(rewriter, predicate, setting, false));
}

static Node *size_of(Rewriter *rewriter, Node *set) {
    return part_new(rewriter, OP_CARD, rewriter->integer, set->place, set, NULL);
}

// That a partial operator has a value for its operands; NULL where there is no short way to say so.
static Node *defined(Rewriter *rewriter, const Node *node, Setting setting) {
    const Place place = node->place;
    const Op first = node->operands[0]->op;
    const bool of_list = first == OP_LISTED && node->op >= OP_SIZE && node->op <= OP_TAIL;
    if (node->op == OP_APPLY && first != OP_LAMBDA && first != OP_FIRST_PROJECTION &&
        first != OP_SECOND_PROJECTION) {
        Node *key = reading_value(rewriter, node->operands[1], setting);
        Node *row =
            part_new(rewriter, OP_IMAGE, type_set(rewriter->arena, node->type), place,
                     reading_value(rewriter, node->operands[0], setting),
                     part_new(rewriter, OP_SET, type_set(rewriter->arena, key->type), place, key, NULL));
        return part_predicate(rewriter, OP_EQUAL, place, size_of(rewriter, row),
                              part_number(rewriter, 1, place));
    }
    if (of_list || node->op == OP_MIN || node->op == OP_MAX)
        return part_predicate(rewriter, OP_AT_MOST, place, part_number(rewriter, node->op != OP_SIZE, place),
                              size_of(rewriter, reading_value(rewriter, node->operands[0], setting)));
    if (node->op != OP_DIVIDE && node->op != OP_MODULO)
        return NULL;
    Node *divisor = reading_value(rewriter, node->operands[1], setting);
    if (node->op == OP_DIVIDE)
        return part_predicate(
            rewriter, OP_NOT, place,
            part_predicate(rewriter, OP_EQUAL, place, divisor, part_number(rewriter, 0, place)), NULL);
    return part_both(rewriter,
                     part_predicate(rewriter, OP_LESS, place, part_number(rewriter, 0, place), divisor),
                     part_predicate(rewriter, OP_AT_MOST, place, part_number(rewriter, 0, place),
                                    reading_value(rewriter, node->operands[0], setting)));
}

// Behind a guard that is unknown, what is ill-defined might never be reached, and so is unknown too.
static Node *known_defined(Rewriter *rewriter, const Node *node, Setting setting) {
    Node *reached = NULL;
    for (const Doubt *doubt = setting.doubt; doubt; doubt = doubt->setting.doubt)
        reached = part_both(rewriter, decided(rewriter, doubt->guard, doubt->setting), reached);
    Node *has_value = defined(rewriter, node, setting);
    return has_value ? part_predicate(rewriter, OP_OR, node->place, has_value, reached) : reached;
}

static Node *known_operands(Rewriter *rewriter, const Node *node, Setting setting) {
    Node *known = NULL;
    for (uint32_t i = 0; i < node->count; i++)
        known = part_both(rewriter, known, reading_known(rewriter, node->operands[i], setting));
    return setting.doubt && is_partial(node)
               ? part_both(rewriter, known, known_defined(rewriter, node, setting))
               : known;
}

// Every binding that may belong to it surely does, and has a known value.
static Node *known_gathering(Rewriter *rewriter, const Node *node, Setting setting) {
    Node *every = shell(rewriter, node, &setting);
    const Node *predicate = node->operands[0];
    Node *sure = part_both(
        rewriter, is_sure(predicate, setting) ? NULL : reading_truth(rewriter, predicate, setting, false),
        reading_known(rewriter, node->operands[1], setting));
    if (!sure)
        return NULL;
    Binder *binder = every->binder;
    every = part_predicate(rewriter, OP_FORALL, node->place,
                           part_predicate(rewriter, OP_IMPLIES, node->place,
                                          reading_truth(rewriter, predicate, setting, true), sure),
                           NULL);
    every->binder = binder;
    return every;
}

static Node *known_let(Rewriter *rewriter, const Node *node, Setting setting) {
    Node *let = shell(rewriter, node, &setting);
    let->type = rewriter->predicate;
    let->operands[0] = reading_value(rewriter, node->operands[0], setting);
    let->operands[1] = reading_known(rewriter, node->operands[1], setting);
    return part_both(rewriter, reading_known(rewriter, node->operands[0], setting),
                     let->operands[1] ? let : NULL);
}

static Node *known_choice(Rewriter *rewriter, const Node *node, Setting setting) {
    const Place place = node->place;
    Node *then = reading_known(rewriter, node->operands[1], setting);
    Node *otherwise = reading_known(rewriter, node->operands[2], setting);
    return part_both(rewriter, reading_known(rewriter, node->operands[0], setting),
                     then || otherwise
                         ? part_choice(rewriter, place, reading_value(rewriter, node->operands[0], setting),
                                       then ? then : part_truth(rewriter, true, place),
                                       otherwise ? otherwise : part_truth(rewriter, true, place))
                         : NULL);
}

Node *reading_known(Rewriter *rewriter, const Node *node, Setting setting) {
    if (rewriter_is_full(rewriter) || is_sure(node, setting))
        return NULL;
    if (is_predicate(node))
        return decided(rewriter, node, setting);
    if (node_reads_signal(node))
        return part_inside(rewriter, setting.instant, node->place);
    if (node->op == OP_LET)
        return known_let(rewriter, node, setting);
    if (node->op == OP_IF)
        return known_choice(rewriter, node, setting);
    if (node->op != OP_SHIFT)
        return node_binds(node) ? known_gathering(rewriter, node, setting)
                                : known_operands(rewriter, node, setting);
    const Setting there = shift_setting(rewriter, node, setting);
    Node *known = reading_known(rewriter, node->operands[0], there);
    return part_both(rewriter, reading_known(rewriter, node->operands[1], setting),
                     known ? shift_around(rewriter, node, setting, there, known) : NULL);
}

// The setting of what follows a chain of guards.
static Setting after_guards(const Rewriter *rewriter, const Node *chain, Op link, Setting setting) {
    if (chain->op == link)
        return after_guards(rewriter, chain->operands[1], link,
                            after_guards(rewriter, chain->operands[0], link, setting));
    if (may_look_outside(chain, setting.instant))
        setting.doubt = arena_copy(rewriter->arena, &(Doubt){chain, setting}, sizeof(Doubt));
    return setting;
}

static Node *connective(Rewriter *rewriter, const Node *node, Setting setting, bool kind) {
    const Node *left = node->operands[0];
    const bool passes_unknown = kind == (node->op == OP_AND);
    const Setting after =
        passes_unknown ? after_guards(rewriter, left, node->op == OP_OR ? OP_OR : OP_AND, setting) : setting;
    return part_predicate(rewriter, node->op, node->place,
                          reading_truth(rewriter, left, setting, kind != (node->op == OP_IMPLIES)),
                          reading_truth(rewriter, node->operands[1], after, kind));
}

static Node *equivalence(Rewriter *rewriter, const Node *node, Setting setting, bool kind) {
    Node *ways[2];
    for (int i = 0; i < 2; i++)
        ways[i] = part_predicate(rewriter, OP_IMPLIES, node->place,
                                 reading_truth(rewriter, node->operands[i], setting, !kind),
                                 reading_truth(rewriter, node->operands[!i], setting, kind));
    return part_both(rewriter, ways[0], ways[1]);
}

// Under an unknown condition, the kind reading needs either branch, and the strict one both.
static Node *choice(Rewriter *rewriter, const Node *node, Setting setting, bool kind) {
    const Node *condition = node->operands[0];
    const Place place = node->place;
    const Setting after = after_guards(rewriter, condition, OP_AND, setting);
    Node *possible = reading_truth(rewriter, condition, setting, true);
    Node *then = reading_truth(rewriter, node->operands[1], after, kind);
    Node *otherwise = reading_truth(rewriter, node->operands[2], after, kind);
    if (is_sure(condition, setting))
        return part_choice(rewriter, place, possible, then, otherwise);
    Node *avoidable =
        part_predicate(rewriter, OP_NOT, place, reading_truth(rewriter, condition, setting, false), NULL);
    const Op inner = kind ? OP_AND : OP_IMPLIES;
    return part_predicate(rewriter, kind ? OP_OR : OP_AND, place,
                          part_predicate(rewriter, inner, place, possible, then),
                          part_predicate(rewriter, inner, place, avoidable, otherwise));
}

// A comparison that may give an integer variable its values has to stay as it is written.
static Node *comparison(Rewriter *rewriter, const Node *node, Setting setting, bool kind) {
    for (uint32_t i = 0; i < node->count; i++)
        if (node->operands[i]->op == OP_VARIABLE && !type_is_finite(node->operands[i]->type))
            setting.doubt = NULL;
    return part_guarded(rewriter, known_operands(rewriter, node, setting),
                        with_values(rewriter, node, setting), kind);
}

Node *reading_truth(Rewriter *rewriter, const Node *predicate, Setting setting, bool kind) {
    if (rewriter_is_full(rewriter) || is_sure(predicate, setting))
        return reading_value(rewriter, predicate, setting);
    switch (predicate->op) {
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES: return connective(rewriter, predicate, setting, kind);
    case OP_EQUIVALENT: return equivalence(rewriter, predicate, setting, kind);
    case OP_IF: return choice(rewriter, predicate, setting, kind);
    case OP_NOT:
    case OP_FORALL:
    case OP_EXISTS: {
        Node *copy = shell(rewriter, predicate, &setting);
        copy->operands[0] =
            reading_truth(rewriter, predicate->operands[0], setting, kind != (predicate->op == OP_NOT));
        return copy;
    }
    case OP_LET: {
        Node *let = shell(rewriter, predicate, &setting);
        let->operands[0] = reading_value(rewriter, predicate->operands[0], setting);
        let->operands[1] = reading_truth(rewriter, predicate->operands[1], setting, kind);
        return part_guarded(rewriter, reading_known(rewriter, predicate->operands[0], setting), let, kind);
    }
    default: break;
    }
    return predicate->op > OP_NOW ? interval_truth(rewriter, predicate, setting, kind)
                                  : comparison(rewriter, predicate, setting, kind);
}
