#include "rules/typing.h"

#include "datasets/histories/history.h"
#include "datasets/tables/number.h"
#include "rules/decimals.h"

#include <string.h>

enum { NUMBER_LETTER = 4, TYPE_LETTERS };

typedef struct Typer {
    Arena *arena;
    const Dataset *dataset;
    GHashTable *defines;
    Diagnostics *diagnostics;
    GPtrArray *scope;     // of Variable
    GPtrArray *undecided; // nodes whose meaning waits for their types
} Typer;

static bool infer(Typer *typer, Node *node);

static Type *unknown(const Typer *typer) {
    return type_new(typer->arena, TYPE_UNKNOWN);
}

static void become_value(const Typer *typer, Node *node, Value value, Type *type);

static bool reads_signal(const Node *node) {
    if (node->op == OP_APPLY || node->op == OP_SHIFT)
        return reads_signal(node->operands[0]);
    if (node->op == OP_IF || node->op == OP_LET)
        return reads_signal(node->operands[1]) && reads_signal(node->operands[node->count - 1]);
    return node->op == OP_COLUMN && node->column->signal;
}

// A Boolean of a history may stand alone for `… = TRUE`.
static void make_predicate(const Typer *typer, Node *node) {
    const Domain *boolean = typer->dataset->boolean;
    if (!reads_signal(node) || type_resolve(node->type)->domain != boolean)
        return;
    if (node->op == OP_IF || node->op == OP_LET) {
        for (uint32_t i = 1; i < node->count; i++)
            make_predicate(typer, node->operands[i]);
        node->type = node->operands[1]->type;
        return;
    }
    Node *truth = node_new(typer->arena, OP_VALUE, node->place, 0);
    become_value(typer, truth, value_number(1), boolean->type);
    *node = *node_binary(typer->arena, OP_EQUAL, node_clone(typer->arena, node), truth);
    node->type = type_new(typer->arena, TYPE_PREDICATE);
}

static bool expect(const Typer *typer, Node *node, Type *expected) {
    if (type_resolve(expected)->tag == TYPE_PREDICATE)
        make_predicate(typer, node);
    if (type_unify(node->type, expected))
        return true;
    Arena *arena = typer->arena;
    const char *text = node_text(arena, node);
    if (type_resolve(expected)->tag == TYPE_PREDICATE)
        return diagnose_error(
            typer->diagnostics, node->place,
            "expected a predicate, but '%s' is a value of type %s; compare it with something", text,
            type_text(arena, node->type));
    if (type_resolve(node->type)->tag == TYPE_PREDICATE)
        return diagnose_error(typer->diagnostics, node->place,
                              "expected a value, but '%s' is a predicate; add parentheses, or use bool(…)",
                              text);
    return diagnose_error(typer->diagnostics, node->place, "'%s' has type %s, but %s is expected here", text,
                          type_text(arena, node->type), type_text(arena, expected));
}

static Type *read_signature(const Typer *typer, const char **at, Type **letters) {
    Arena *arena = typer->arena;
    const char code = *(*at)++;
    switch (code) {
    case ' ': return read_signature(typer, at, letters);
    case 'i': return type_new(arena, TYPE_INTEGER);
    case 'n':
        if (!letters[NUMBER_LETTER])
            letters[NUMBER_LETTER] = type_number(arena, (Scale){.open = true});
        return letters[NUMBER_LETTER];
    case 's': return type_new(arena, TYPE_STRING);
    case 'p': return type_new(arena, TYPE_PREDICATE);
    case 'B': return typer->dataset->boolean->type;
    case '{': return type_set(arena, read_signature(typer, at, letters));
    case '[': return type_sequence(arena, read_signature(typer, at, letters));
    case '(':
    case '<': {
        Type *first = read_signature(typer, at, letters);
        Type *pair = type_pair(arena, first, read_signature(typer, at, letters));
        return code == '<' ? type_set(arena, pair) : pair;
    }
    default: break;
    }
    if (!letters[code - 'a'])
        letters[code - 'a'] = unknown(typer);
    return letters[code - 'a'];
}

static bool apply_signature(const Typer *typer, Node *node) {
    Type *product = decimals_align(typer->arena, node);
    if (product) {
        Type *needed = node->type;
        node->type = product;
        return !needed || expect(typer, node, needed);
    }
    const char *at = operator_row(node->op)->signature;
    Type *letters[TYPE_LETTERS] = {0};
    for (uint32_t i = 0; i < node->count; i++)
        if (!expect(typer, node->operands[i], read_signature(typer, &at, letters)))
            return false;
    Type *result = read_signature(typer, &at, letters);
    Type *needed = node->type;
    node->type = result;
    return !needed || expect(typer, node, needed);
}

static void become_value(const Typer *typer, Node *node, Value value, Type *type) {
    node->flavour = type->scale && type_scale(type).open ? FLAVOUR_UNSCALED : 0;
    node->op = OP_VALUE;
    node->value = arena_copy(typer->arena, &value, sizeof value);
    node->type = type;
}

// The instant is left implicit.
static Type *signal_type(Arena *arena, const Signal *signal) {
    return signal->arguments.type ? type_relation(arena, signal->arguments.type, signal->value.type)
                                  : signal->value.type;
}

static bool resolve_name(const Typer *typer, Node *node) {
    const Dataset *dataset = typer->dataset;
    const Column *column = g_hash_table_lookup(dataset->column_names, node->name);
    const Domain *domain = g_hash_table_lookup(dataset->domain_names, node->name);
    const Element *element = g_hash_table_lookup(dataset->element_names, node->name);
    if (!column && !domain && !element && strchr(node->name, '>')) {
        column = dataset_find_column(dataset, node->name, node->place, typer->diagnostics);
        if (!column)
            return false;
    }
    if (column && column_is_timed(column)) {
        node->op = OP_COLUMN;
        node->column = column;
        node->type = signal_type(typer->arena, column->signal);
    } else if (column) {
        node->op = OP_COLUMN;
        node->column = column;
        node->type =
            dataset->probes && dataset->probes[column->index]
                ? dataset->probes[column->index]
                : type_instance(typer->arena, column->loose_type ? column->loose_type : column->type);
    } else if (domain) {
        become_value(typer, node, value_range(typer->arena, 0, domain->elements->len),
                     type_set(typer->arena, domain->type));
    } else if (element && element->namesake) {
        node->type = unknown(typer);
        g_ptr_array_add(typer->undecided, node);
    } else if (element) {
        become_value(typer, node, value_number(element->index), element->domain->type);
    } else if (dataset->history && !strcmp(node->name, "instants")) {
        become_value(typer, node, value_range(typer->arena, dataset->history->from, dataset->history->length),
                     type_set(typer->arena, type_new(typer->arena, TYPE_INTEGER)));
    } else {
        Nearest nearest = {.wanted = node->name};
        for (guint i = 0; i < typer->scope->len; i++)
            nearest_offer(&nearest, ((const Variable *)typer->scope->pdata[i])->name);
        if (typer->defines)
            nearest_offer_keys(&nearest, typer->defines);
        dataset_offer_names(dataset, &nearest);
        for (size_t row = 0; row < operator_rows(); row++)
            if ((operator_row(row)->form == FORM_CALL && !strchr(operator_row(row)->spellings, ' ')) ||
                (operator_row(row)->form == FORM_TEMPORAL && dataset->history))
                nearest_offer(&nearest, operator_row(row)->spellings);
        if (!g_strcmp0(nearest.best, node->name))
            return diagnose_error(typer->diagnostics, node->place, "'%s' needs its argument, as in %s(…)",
                                  node->name, node->name);
        return diagnose_error(typer->diagnostics, node->place, "unknown name '%s'%s", node->name,
                              nearest_hint(&nearest, typer->arena));
    }
    return true;
}

// A literal names an element where one is spelled so and is expected: route 7, or "R10A(M)".
static bool decide_literal(const Typer *typer, Node *node) {
    Type *needed = node->type;
    const Element *element = dataset_element(typer->dataset, type_resolve(needed)->domain, node->name);
    int64_t number = 0;
    const char *point = strchr(node->name, '.');
    const unsigned decimals = point ? (unsigned)strlen(point + 1) : 0;
    if (element)
        become_value(typer, node, value_number(element->index), needed);
    else if (node->op == OP_NAME)
        return diagnose_error(
            typer->diagnostics, node->place,
            "'%s' is an element of several types, and its use here fits none or all of them", node->name);
    else if (node->op == OP_STRING)
        become_value(typer, node, value_string(node->name), type_new(typer->arena, TYPE_STRING));
    else if (number_read(node->name, decimals, &number) && decimals <= MOST_DECIMALS)
        become_value(typer, node, value_number(number),
                     type_number(typer->arena, (Scale){.open = !point, .decimals = decimals}));
    else
        return diagnose_error(typer->diagnostics, node->place, "%s does not fit in 64 bits", node->name);
    return expect(typer, node, needed);
}

static TypeTag first_known(const Node *node) {
    TypeTag tag = type_resolve(node->type)->tag;
    for (uint32_t i = node->count; i > 0; i--)
        if (type_resolve(node->operands[i - 1]->type)->tag != TYPE_UNKNOWN)
            tag = type_resolve(node->operands[i - 1]->type)->tag;
    return tag;
}

static bool decide(const Typer *typer, Node *node) {
    if (!node->count)
        return decide_literal(typer, node);
    if (first_known(node) == TYPE_SET)
        node->op = node->op == OP_MINUS ? OP_DIFFERENCE : OP_PRODUCT;
    return apply_signature(typer, node);
}

static bool infer_overloaded(Typer *typer, Node *node) {
    node->type = unknown(typer);
    if (node->count ? first_known(node) != TYPE_UNKNOWN
                    : !g_hash_table_contains(typer->dataset->element_names, node->name))
        return decide(typer, node);
    g_ptr_array_add(typer->undecided, node);
    return true;
}

static bool infer_listed(const Typer *typer, Node *node) {
    const Node *named = node->operands[0];
    const Column *column = named->op == OP_COLUMN ? named->column : NULL;
    if (!column || (column->shape != SHAPE_LIST && column->shape != SHAPE_SEQUENCES))
        return diagnose_error(typer->diagnostics, named->place,
                              "'listed' needs a column of ordered cells; declare it with 'cell: list'");
    if (column->shape == SHAPE_LIST)
        return apply_signature(typer, node);
    node->type = named->type->first->second;
    return expect(typer, node->operands[1], named->type->first->first);
}

static bool infer_items(const Typer *typer, Node *node) {
    Type *item = unknown(typer);
    node->type = node->op == OP_SET ? type_set(typer->arena, item) : type_sequence(typer->arena, item);
    for (uint32_t i = 0; i < node->count; i++)
        if (!expect(typer, node->operands[i], item))
            return false;
    return true;
}

static bool infer_operands(Typer *typer, Node *node) {
    const guint outer = typer->scope->len;
    for (uint32_t i = 0; node_binds(node) && i < node->binder->count; i++) {
        node->binder->variables[i]->type = unknown(typer);
        g_ptr_array_add(typer->scope, node->binder->variables[i]);
    }
    for (uint32_t i = 0; i < node->count; i++)
        if (!infer(typer, node->operands[i]) ||
            (node->op == OP_LET && !i && !expect(typer, node->operands[0], node->binder->variables[0]->type)))
            return false;
    g_ptr_array_set_size(typer->scope, (gint)outer);
    return true;
}

// first(r), where a column is named "first" and r is no sequence.
static bool prefer_column(const Typer *typer, Node *node) {
    const Operator *meaning = operator_row(node->op);
    if (meaning->form != FORM_CALL || node->count != 1 ||
        type_resolve(node->operands[0]->type)->tag != TYPE_NAMED ||
        !g_hash_table_contains(typer->dataset->column_names, meaning->spellings))
        return true;
    Node *name = node_new(typer->arena, OP_NAME, node->place, 0);
    name->name = meaning->spellings;
    *node = *node_binary(typer->arena, OP_APPLY, name, node->operands[0]);
    node->place = name->place;
    return resolve_name(typer, name);
}

// A word of time is an operator only where nothing else has its name.
static bool recognise_time(const Typer *typer, Node *node) {
    const Dataset *dataset = typer->dataset;
    const Node *word = node->op == OP_APPLY ? node->operands[0] : node;
    const Operator *meaning = word->op == OP_NAME ? operator_of_time(word->name) : NULL;
    if (!meaning || g_hash_table_contains(dataset->column_names, word->name) ||
        (word == node && (g_hash_table_contains(dataset->domain_names, word->name) ||
                          g_hash_table_contains(dataset->element_names, word->name))))
        return true;
    if (!dataset->history)
        return word == node ||
               diagnose_error(typer->diagnostics, word->place,
                              "'%s' is about time, but the data has none; declare a 'history' in the project",
                              word->name);
    Node *made = node_new(typer->arena, meaning->op, node->place, operator_arity(meaning->op));
    Node *rest = word == node ? NULL : node->operands[1];
    uint32_t missing = made->count;
    for (; missing && rest; missing--) {
        const bool more = node_separates_arguments(rest);
        made->operands[missing - 1] = more ? rest->operands[1] : rest;
        rest = more ? rest->operands[0] : NULL;
    }
    if (missing || rest)
        return diagnose_error(typer->diagnostics, word->place, "'%s' takes %u argument%s", word->name,
                              made->count, made->count == 1 ? "" : "s");
    made->flavour = (uint16_t)meaning->flavour;
    *node = *made;
    return true;
}

static bool infer(Typer *typer, Node *node) {
    node->type = NULL;
    if (!recognise_time(typer, node) || !infer_operands(typer, node) || !prefer_column(typer, node))
        return false;
    switch (node->op) {
    case OP_NAME: return resolve_name(typer, node);
    case OP_VARIABLE: node->type = node->variable->type; return true;
    case OP_NUMBER:
    case OP_STRING:
    case OP_MINUS:
    case OP_TIMES: return infer_overloaded(typer, node);
    case OP_SET:
    case OP_SEQUENCE: return infer_items(typer, node);
    case OP_LISTED: return infer_listed(typer, node);
    case OP_LET: node->type = node->operands[1]->type; return true;
    case OP_SHIFT:
        node->type = node->operands[0]->type;
        return expect(typer, node->operands[1], type_new(typer->arena, TYPE_INTEGER));
    case OP_IF:
        if (type_resolve(node->operands[2]->type)->tag == TYPE_PREDICATE)
            make_predicate(typer, node->operands[1]);
        node->type = node->operands[1]->type;
        return expect(typer, node->operands[0], type_new(typer->arena, TYPE_PREDICATE)) &&
               expect(typer, node->operands[2], node->type);
    default: return apply_signature(typer, node);
    }
}

// Decides first whatever has a known type by now, as that may tell the types of the others.
static bool decide_rest(const Typer *typer) {
    GPtrArray *undecided = typer->undecided;
    while (undecided->len) {
        guint next = 0;
        while (next < undecided->len && first_known(undecided->pdata[next]) == TYPE_UNKNOWN)
            next++;
        if (!decide(typer, g_ptr_array_remove_index(undecided, next < undecided->len ? next : 0)))
            return false;
    }
    return true;
}

static bool has_type(const Typer *typer, const Node *node) {
    for (uint32_t i = 0; node_binds(node) && i < node->binder->count; i++) {
        const Variable *variable = node->binder->variables[i];
        if (node->op != OP_LET && type_resolve(variable->type)->tag == TYPE_UNKNOWN &&
            !node_uses(node, variable))
            return diagnose_error(typer->diagnostics, variable->place,
                                  "'%s' is never used; add '%s : …', or remove it", variable->name,
                                  variable->name);
    }
    for (uint32_t i = 0; i < node->count; i++)
        if (!has_type(typer, node->operands[i]))
            return false;
    return true;
}

static void settle(Node *node) {
    type_settle(node->type);
    for (uint32_t i = 0; node_binds(node) && i < node->binder->count; i++)
        type_settle(node->binder->variables[i]->type);
    for (uint32_t i = 0; i < node->count; i++)
        settle(node->operands[i]);
}

bool formula_type(Arena *arena, const Dataset *dataset, GHashTable *defines, Node *formula,
                  Diagnostics *diagnostics) {
    g_autoptr(GPtrArray) scope = g_ptr_array_new();
    g_autoptr(GPtrArray) undecided = g_ptr_array_new();
    Typer typer = {arena, dataset, defines, diagnostics, scope, undecided};
    if (!infer(&typer, formula) || !decide_rest(&typer) || !has_type(&typer, formula) || dataset->probes)
        return false;
    make_predicate(&typer, formula);
    settle(formula);
    return decimals_scale_literals(arena, formula, diagnostics);
}
