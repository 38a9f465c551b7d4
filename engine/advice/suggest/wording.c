// A law is written for each key where the type has a name. A rule of that shape has a violation for each row
// that breaks it, so on a station with one odd row it still guards all the others.
#include "engine/advice/suggest/wording.h"

#include "engine/advice/suggest/names.h"
#include "engine/advice/suggest/spelling.h"

#define TEXT(...) arena_printf(speller->arena, __VA_ARGS__)

typedef struct Phrasing {
    const char *law;
    const char *suffix; // of the rule's name
    const char *verb;
} Phrasing;

static const Phrasing PHRASINGS[] = {
    [CLAIM_EQUAL] = {"equality", "exact", "is exactly"},
    [CLAIM_WITHIN] = {"upper bound", "bounded", "has nothing but"},
    [CLAIM_COVERS] = {"lower bound", "complete", "includes"},
    [CLAIM_APART] = {"disjointness", "disjoint", "has nothing in common with"},
    [CLAIM_SYMMETRIC] = {"symmetry", "mutual", NULL},
    [CLAIM_TOTAL] = {"totality", "filled", NULL},
    [CLAIM_FUNCTIONAL] = {"functionality", "single", NULL},
    [CLAIM_ONE_EACH] = {"total function", "one_each", NULL},
    [CLAIM_ORDERED] = {"order", "in_order", NULL},
    [CLAIM_STEPWISE] = {"order", "continuous", NULL},
};

static const char *const PARTS[] = {
    [MAKE_COLUMN] = "",     [MAKE_INVERSE] = "holder_", [MAKE_DOM] = "keys_",
    [MAKE_RAN] = "values_", [MAKE_FIRST] = "first_",    [MAKE_LAST] = "last_"};

static const char *side(const Speller *speller, const Expression *expression, const char *key) {
    return key ? spell_row(speller, expression, key) : spell_whole(speller, expression);
}

static const char *ordered_body(const Speller *speller, const Conjecture *conjecture, const char *key) {
    const Expression *bound = conjecture->bound;
    g_assert(key && bound);
    const char *list = spell_list(speller, conjecture->subject->column, key);
    if (conjecture->claim == CLAIM_STEPWISE) {
        const char *i = name_unused(speller->arena, speller->workspace, *key == 'i' ? "n" : "i");
        return TEXT("!%s.(%s : 2..size(%s) => %s(%s - 1) |-> %s(%s) : %s)", i, i, list, list, i, list, i,
                    spell_whole(speller, bound));
    }
    return bound->column ? TEXT("%s = %s", list, spell_list(speller, bound->column, key))
                         : TEXT("%s = (%s ; %s)", list, spell_list(speller, bound->left->column, key),
                                spell_operand(speller, bound->right));
}

// What a law on a column's domain or range says of one key.
static const char *extent_body(const Speller *speller, const Conjecture *conjecture, const char *key) {
    const char *row = spell_row(speller, conjecture->subject->left, key);
    const char *set = spell_whole(speller, conjecture->bound);
    if (conjecture->subject->make == MAKE_RAN)
        return TEXT("%s <: %s", row, set);
    return TEXT("(%s /= {} %s %s : %s)", row, conjecture->claim == CLAIM_EQUAL ? "<=>" : "=>", key, set);
}

// For one key, or with NULL for the whole.
static const char *body(const Speller *speller, const Conjecture *conjecture, const char *key) {
    if (key && expression_is_set(conjecture->subject))
        return extent_body(speller, conjecture, key);
    const char *subject = side(speller, conjecture->subject, key);
    switch (conjecture->claim) {
    case CLAIM_EQUAL: return TEXT("%s = %s", subject, side(speller, conjecture->bound, key));
    case CLAIM_WITHIN:
    case CLAIM_SYMMETRIC: return TEXT("%s <: %s", subject, side(speller, conjecture->bound, key));
    case CLAIM_COVERS: return TEXT("%s <: %s", side(speller, conjecture->bound, key), subject);
    case CLAIM_APART: return TEXT("%s /\\ %s = {}", subject, side(speller, conjecture->bound, key));
    case CLAIM_TOTAL: return TEXT("%s /= {}", subject);
    case CLAIM_ONE_EACH: return TEXT("card(%s) = 1", subject);
    case CLAIM_FUNCTIONAL:
        return key ? TEXT("card(%s) <= 1", subject) : TEXT("card(dom(%s)) = card(%s)", subject, subject);
    default: return ordered_body(speller, conjecture, key);
    }
}

static const char *claim(const Speller *speller, const Conjecture *conjecture, const char *column) {
    const Phrasing *phrasing = &PHRASINGS[conjecture->claim];
    const char *subject = say_expression(speller, conjecture->subject, NULL);
    const char *bound = conjecture->bound
                            ? say_expression(speller, conjecture->bound,
                                             conjecture->claim == CLAIM_STEPWISE ? "the one before" : NULL)
                            : NULL;
    switch (conjecture->claim) {
    case CLAIM_SYMMETRIC: return TEXT("whatever %s has, has it in turn", subject);
    case CLAIM_TOTAL: return TEXT("%s is not empty", subject);
    case CLAIM_ONE_EACH: return TEXT("%s has exactly one value", subject);
    case CLAIM_FUNCTIONAL:
        return conjecture->subject->column ? TEXT("%s has at most one value", subject)
                                           : TEXT("at most one cell of %s has it", column);
    case CLAIM_ORDERED: return TEXT("%s is %s, in the same order", subject, bound);
    case CLAIM_STEPWISE: return TEXT("each value in %s, after the first, is among %s", subject, bound);
    default: break;
    }
    if (conjecture->claim == CLAIM_APART && conjecture->bound && conjecture->bound->make == MAKE_SELF)
        return TEXT("it is not in its own %s", column);
    if (conjecture->subject->make == MAKE_DOM)
        return TEXT("its %s is filled %s it is among %s", column,
                    conjecture->claim == CLAIM_EQUAL ? "exactly if" : "only if", bound);
    return TEXT("%s %s %s", conjecture->subject->make == MAKE_RAN ? TEXT("its %s", column) : subject,
                phrasing->verb, bound);
}

Wording wording_of(Arena *arena, const Workspace *workspace, const Conjecture *conjecture) {
    const Speller *speller = &(Speller){arena, workspace};
    const Expression *subject = conjecture->subject;
    const Phrasing *phrasing = &PHRASINGS[conjecture->claim];
    const char *column =
        name_in_prose(arena, (subject->column ? subject : subject->left)->column->identifier);
    const Carrier *keys =
        (subject->make == MAKE_DOM || subject->make == MAKE_RAN ? subject->left : subject)->from;
    const char *key = keys->named ? spell_variable(speller, keys->type, NULL) : NULL;
    const char *formula = body(speller, conjecture, key);
    return (Wording){.name = TEXT("%s_%s%s", column, PARTS[subject->make], phrasing->suffix),
                     .law = phrasing->law,
                     .scope = keys->type ? TEXT("every %s", say_type(speller, keys)) : "the data as a whole",
                     .claim = claim(speller, conjecture, column),
                     .formula =
                         key ? TEXT("!%s.(%s : %s => %s)", key, key, spell_type(speller, keys->type), formula)
                             : formula};
}

const char *wording_template(Arena *arena, const Workspace *workspace, const Column *column, Damage damage) {
    const Speller *speller = &(Speller){arena, workspace};
    const char *whole = spell_column(speller, column);
    if (!shape_is_keyed(column->shape)) {
        const char *v = spell_variable(speller, column->value_type, NULL);
        return damage == DAMAGE_REPLACE ? TEXT("!%s.(%s : %s => CONDITION(%s))", v, v, whole, v)
               : damage == DAMAGE_ADD   ? TEXT("%s <: ALLOWED", whole)
                                        : TEXT("REQUIRED <: %s", whole);
    }
    const char *k = spell_variable(speller, column->key_type, NULL);
    const char *v = spell_variable(speller, column->value_type, k);
    if (damage == DAMAGE_REPLACE)
        return TEXT("!(%s, %s).(%s |-> %s : %s => CONDITION(%s, %s))", k, v, k, v, whole, k, v);
    if (damage == DAMAGE_ADD)
        return TEXT("!%s.(%s : dom(%s) => %s[{%s}] <: ALLOWED(%s))", k, k, whole, whole, k, k);
    // Over the column's own domain, as the paper has it, a lower bound would miss an emptied cell.
    const char *keys = column->key_type->tag == TYPE_NAMED ? spell_type(speller, column->key_type) : "KEYS";
    return TEXT("!%s.(%s : %s => REQUIRED(%s) <: %s[{%s}])", k, k, keys, k, whole, k);
}
