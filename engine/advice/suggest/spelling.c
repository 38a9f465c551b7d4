#include "engine/advice/suggest/spelling.h"

#include "engine/advice/suggest/names.h"

#include <string.h>

#define TEXT(...) arena_printf(speller->arena, __VA_ARGS__)

typedef struct Connective {
    const char *symbol;
    const char *words;
} Connective;

static const Connective CONNECTIVES[] = {
    [MAKE_THEN] = {";", NULL},
    [MAKE_UNION] = {"\\/", " together with"},
    [MAKE_INTERSECTION] = {"/\\", ", as far as that is also"},
    [MAKE_DIFFERENCE] = {"-", ", without"},
    [MAKE_KEEP_KEYS] = {"<|", ", and nothing unless it is among"},
    [MAKE_DROP_KEYS] = {"<<|", ", but nothing if it is among"},
    [MAKE_KEEP_VALUES] = {"|>", ", as far as that is among"},
    [MAKE_DROP_VALUES] = {"|>>", ", without"},
};

const char *spell_variable(const Speller *speller, const Type *type, const char *taken) {
    const char *name = type && type->tag == TYPE_NAMED ? type->domain->name : "x";
    const char *last = strrchr(name, '_');
    const char initial = *(last ? last + 1 : name);
    const char *stem = TEXT("%c", g_ascii_isalpha(initial) ? g_ascii_tolower(initial) : 'x');
    return name_unused(speller->arena, speller->workspace,
                       taken && *taken == *stem ? (*stem == 'v' ? "w" : "v") : stem);
}

const char *spell_type(const Speller *speller, const Type *named) {
    const char *name = named->domain->name;
    return strcmp(name, "BOOL") ? name_in_formula(speller->arena, speller->workspace, name) : name;
}

static const char *name_of(const Speller *speller, const Column *column) {
    g_assert(column);
    return name_in_formula(speller->arena, speller->workspace, column->identifier);
}

const char *spell_column(const Speller *speller, const Column *column) {
    const char *name = name_of(speller, column);
    switch (column->shape) {
    case SHAPE_SETS: return TEXT("rel(%s)", name);
    case SHAPE_SEQUENCE: return TEXT("ran(%s)", name);
    case SHAPE_SCALAR: return TEXT("{%s}", name);
    case SHAPE_SEQUENCES: {
        const char *k = name_unused(speller->arena, speller->workspace, "key");
        const char *v = name_unused(speller->arena, speller->workspace, "value");
        return TEXT("{%s, %s | %s : dom(%s) & %s : ran(%s(%s))}", k, v, k, name, v, name, k);
    }
    default: return name;
    }
}

const char *spell_list(const Speller *speller, const Column *column, const char *key) {
    return column->shape == SHAPE_LIST ? TEXT("listed(%s, %s)", name_of(speller, column), key)
                                       : TEXT("union(%s[{%s}])", name_of(speller, column), key);
}

static const char *bracketed(const Speller *speller, const Expression *expression, const char *text) {
    return expression->make > MAKE_THEN && expression->make != MAKE_KEEP_KEYS &&
                   expression->make != MAKE_DROP_KEYS
               ? TEXT("(%s)", text)
               : text;
}

const char *spell_operand(const Speller *speller, const Expression *expression) {
    const char *text = spell_whole(speller, expression);
    return expression->make > MAKE_THEN ? TEXT("(%s)", text) : text;
}

static const char *image(const Speller *speller, const Expression *expression, const char *set) {
    const Column *column = expression->column;
    if (column && shape_is_nested(column->shape))
        return TEXT(column->shape == SHAPE_SETS ? "union(%s[%s])" : "ran(union(%s[%s]))",
                    name_of(speller, column), set);
    return expression->make == MAKE_SELF ? set : TEXT("%s[%s]", spell_operand(speller, expression), set);
}

const char *spell_whole(const Speller *speller, const Expression *expression) {
    const Expression *left = expression->left, *right = expression->right;
    g_assert(!expression->rowwise);
    switch (expression->make) {
    case MAKE_COLUMN: return spell_column(speller, expression->column);
    case MAKE_TYPE: return spell_type(speller, expression->to->type);
    case MAKE_SELF: return TEXT("id(%s)", spell_type(speller, expression->to->type));
    case MAKE_INVERSE: return TEXT("%s~", spell_operand(speller, left));
    case MAKE_CLOSURE: return TEXT("closure1(%s)", spell_whole(speller, left));
    case MAKE_DOM: return TEXT("dom(%s)", spell_whole(speller, left));
    case MAKE_RAN: return TEXT("ran(%s)", spell_whole(speller, left));
    case MAKE_THEN:
        return expression_is_set(left)
                   ? image(speller, right, spell_whole(speller, left))
                   : TEXT("(%s ; %s)", spell_operand(speller, left), spell_operand(speller, right));
    default: break;
    }
    const bool set_first = expression->make == MAKE_KEEP_KEYS || expression->make == MAKE_DROP_KEYS;
    return TEXT("%s %s %s", spell_operand(speller, set_first ? right : left),
                CONNECTIVES[expression->make].symbol, spell_operand(speller, set_first ? left : right));
}

const char *spell_row(const Speller *speller, const Expression *expression, const char *key) {
    const Expression *left = expression->left, *right = expression->right;
    const Make make = expression->make;
    if (make < MAKE_FIRST)
        return image(speller, expression, TEXT("{%s}", key));
    if (make <= MAKE_LAST) {

        const char *list = spell_list(speller, left->column, key);
        return make == MAKE_FIRST ? TEXT("%s[{1}]", list) : TEXT("%s[{size(%s)}]", list, list);
    }
    const char *row = spell_row(speller, left, key);
    switch (make) {

    case MAKE_COUNT: return TEXT("{card(%s)}", row);
    case MAKE_FILLED: return TEXT("{bool(%s /= {})}", row);
    case MAKE_THEN: return image(speller, right, row);
    case MAKE_KEEP_KEYS:
    case MAKE_DROP_KEYS:
        return TEXT("IF %s %s %s THEN %s ELSE {} END", key,
                    make == MAKE_KEEP_KEYS ? ":" : "/:", spell_whole(speller, right), row);
    case MAKE_KEEP_VALUES: return TEXT("%s /\\ %s", row, spell_whole(speller, right));
    case MAKE_DROP_VALUES: return TEXT("%s - %s", row, spell_whole(speller, right));
    default:
        return TEXT("%s %s %s", left->make == make ? row : bracketed(speller, left, row),
                    CONNECTIVES[make].symbol, bracketed(speller, right, spell_row(speller, right, key)));
    }
}

const char *say_type(const Speller *speller, const Carrier *carrier) {
    return carrier->named ? name_in_prose(speller->arena, carrier->type->domain->name) : "key";
}

const char *say_expression(const Speller *speller, const Expression *expression, const char *of) {
    g_assert(expression);
    const Expression *left = expression->left, *right = expression->right;
    const Column *column = expression->column ? expression->column : left ? left->column : NULL;
    const char *name = column ? name_in_prose(speller->arena, column->identifier) : NULL;
    switch (expression->make) {
    case MAKE_COLUMN:
        return expression_is_set(expression) ? name
               : of                          ? TEXT("the %s of %s", name, of)
                                             : TEXT("its %s", name);
    case MAKE_TYPE: return TEXT("every %s", say_type(speller, expression->to));
    case MAKE_SELF: return "itself";
    case MAKE_INVERSE:
        return TEXT("each %s whose %s has %s%s", say_type(speller, expression->to), name,
                    of ? "any of " : "it", of ? of : "");
    case MAKE_CLOSURE: return TEXT("all that steps along %s reach from %s", name, of ? of : "it");
    case MAKE_DOM: return TEXT("the keys with some %s", name);
    case MAKE_RAN: return TEXT("the values in %s", name);
    case MAKE_FIRST: return TEXT("the first of its %s", name);
    case MAKE_LAST: return TEXT("the last of its %s", name);
    case MAKE_COUNT: return TEXT("the count of %s", say_expression(speller, left, of));
    case MAKE_FILLED: return TEXT("whether there is anything in %s", say_expression(speller, left, of));
    case MAKE_THEN: return say_expression(speller, right, say_expression(speller, left, of));
    default:
        return TEXT("%s%s %s", say_expression(speller, left, of), CONNECTIVES[expression->make].words,
                    say_expression(speller, right, of));
    }
}
