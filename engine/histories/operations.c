#include "engine/histories/operations.h"

// B's division truncates towards zero, which Z3's does only from above.
static Z3_ast quotient(const Terms *terms, Z3_ast left, Z3_ast right) {
    Z3_ast negative = Z3(mk_lt, left, term_number(terms, 0));
    Z3_ast mirrored = Z3(mk_unary_minus, Z3(mk_div, Z3(mk_unary_minus, left), right));
    return Z3(mk_ite, negative, mirrored, Z3(mk_div, left, right));
}

static Symbol on_numbers(Terms *terms, const Node *node, const Symbol *operands, Z3_ast *undefined) {
    Z3_ast zero = term_number(terms, 0);
    Z3_ast sides[] = {symbol_as_number(terms, operands[0]), term_number(terms, 1)};
    if (node->count == 2)
        sides[1] = symbol_as_number(terms, operands[1]);
    switch (node->op) {
    case OP_LESS: return symbol_truth(terms, Z3(mk_lt, sides[0], sides[1]));
    case OP_AT_MOST: return symbol_truth(terms, Z3(mk_le, sides[0], sides[1]));
    case OP_NEGATE: return symbol_number(Z3(mk_unary_minus, sides[0]));
    case OP_SUCCESSOR:
    case OP_PLUS: return symbol_number(Z3(mk_add, 2, sides));
    case OP_PREDECESSOR:
    case OP_MINUS: return symbol_number(Z3(mk_sub, 2, sides));
    case OP_TIMES: return symbol_number(Z3(mk_mul, 2, sides));
    case OP_DIVIDE:
        *undefined = Z3(mk_eq, sides[1], zero);
        return symbol_number(quotient(terms, sides[0], sides[1]));
    default: break;
    }
    Z3_ast negative = Z3(mk_lt, sides[0], zero);
    *undefined = term_or(terms, negative, Z3(mk_le, sides[1], zero));
    return symbol_number(Z3(mk_mod, sides[0], sides[1]));
}

Symbol operate_sum(Terms *terms, Symbol members, bool counting) {
    Z3_ast *parts = ARENA_ARRAY(terms->arena, Z3_ast, members.count + 1);
    parts[0] = term_number(terms, 0);
    for (uint32_t i = 0; i < members.count; i++)
        parts[i + 1] = Z3(
            mk_ite, members.members[i].present,
            counting ? term_number(terms, 1) : symbol_as_number(terms, members.members[i].symbol), parts[0]);
    return symbol_number(Z3(mk_add, members.count + 1, parts));
}

static Symbol extreme(Terms *terms, Symbol set, bool least, Z3_ast *undefined) {
    Symbol best = {0};
    Z3_ast seen = terms->no;
    for (uint32_t i = 0; i < set.count; i++) {
        const Member each = set.members[i];
        Z3_ast sides[] = {symbol_as_number(terms, each.symbol), NULL};
        sides[1] = symbol_as_number(terms, best);
        Z3_ast beats = Z3(mk_lt, sides[!least], sides[least]);
        best =
            symbol_choice(terms, term_and(terms, each.present, term_or(terms, term_not(terms, seen), beats)),
                          each.symbol, best);
        seen = term_or(terms, seen, each.present);
    }
    *undefined = term_not(terms, seen);
    return best;
}

static Symbol applied(Terms *terms, Symbol function, Symbol argument, Z3_ast *undefined) {
    Symbol result = {0};
    Z3_ast seen = terms->no;
    Z3_ast several = terms->no;
    for (uint32_t i = 0; i < symbol_size(function); i++) {
        const Member pair = symbol_member(terms, function, i);
        const Symbol value = symbol_half(pair.symbol, 1);
        Z3_ast hit =
            term_and(terms, pair.present, symbol_equal(terms, symbol_half(pair.symbol, 0), argument));
        if (hit == terms->no)
            continue;
        Z3_ast again = term_and(terms, hit, seen);
        several = term_or(terms, several,
                          term_and(terms, again, term_not(terms, symbol_equal(terms, value, result))));
        result = symbol_choice(terms, hit, value, result);
        seen = term_or(terms, seen, hit);
    }
    *undefined = term_or(terms, term_not(terms, seen), several);
    return result;
}

// What one member of the operand gives to the result, and under which further condition.
static Member passed_on(Terms *terms, Op op, const Symbol *operands, Symbol member) {
    switch (op) {
    case OP_INTERSECTION: return (Member){member, symbol_has(terms, operands[1], member)};
    case OP_DIFFERENCE: return (Member){member, term_not(terms, symbol_has(terms, operands[1], member))};
    case OP_IMAGE:
        return (Member){symbol_half(member, 1), symbol_has(terms, operands[1], symbol_half(member, 0))};
    case OP_INVERSE:
        return (Member){symbol_pair(terms, symbol_half(member, 1), symbol_half(member, 0)), terms->yes};
    case OP_DOM:
    case OP_RAN: return (Member){symbol_half(member, op == OP_RAN), terms->yes};
    case OP_KEEP_KEYS:
    case OP_DROP_KEYS:
    case OP_KEEP_VALUES:
    case OP_DROP_VALUES: {
        const uint32_t half = op == OP_KEEP_VALUES || op == OP_DROP_VALUES;
        Z3_ast among = symbol_has(terms, operands[half], symbol_half(member, half));
        return (Member){member, op == OP_KEEP_KEYS || op == OP_KEEP_VALUES ? among : term_not(terms, among)};
    }
    default: return (Member){member, terms->yes};
    }
}

static Symbol member_by_member(Terms *terms, Op op, const Symbol *operands) {
    Symbol set = {.tag = SYMBOL_SET};
    const uint32_t source = op == OP_KEEP_KEYS || op == OP_DROP_KEYS;
    for (uint32_t side = source; side <= (op == OP_UNION ? 1 : source); side++) {
        for (uint32_t i = 0; i < symbol_size(operands[side]); i++) {
            const Member each = symbol_member(terms, operands[side], i);
            const Member made = passed_on(terms, op, operands, each.symbol);
            symbol_add(terms, &set, made.symbol, term_and(terms, each.present, made.present));
        }
    }
    return symbol_settled(terms, set);
}

static Z3_ast holds(Terms *terms, Op op, const Symbol *operands) {
    switch (op) {
    case OP_NOT: return term_not(terms, symbol_as_truth(terms, operands[0]));
    case OP_BOOL: return symbol_as_truth(terms, operands[0]);
    case OP_IN: return symbol_has(terms, operands[1], operands[0]);
    case OP_SUBSET: return symbol_subset(terms, operands[0], operands[1]);
    case OP_PROPER_SUBSET: {
        Z3_ast smaller = term_not(terms, symbol_subset(terms, operands[1], operands[0]));
        return term_and(terms, smaller, symbol_subset(terms, operands[0], operands[1]));
    }
    default: return symbol_equal(terms, operands[0], operands[1]);
    }
}

bool operate(Terms *terms, const Node *node, const Symbol *operands, Symbol *result, Z3_ast *undefined) {
    switch (node->op) {
    case OP_NOT:
    case OP_BOOL:
    case OP_IN:
    case OP_SUBSET:
    case OP_PROPER_SUBSET:
    case OP_EQUIVALENT:
    case OP_EQUAL: *result = symbol_truth(terms, holds(terms, node->op, operands)); break;
    case OP_LESS:
    case OP_AT_MOST:
    case OP_NEGATE:
    case OP_SUCCESSOR:
    case OP_PREDECESSOR:
    case OP_PLUS:
    case OP_MINUS:
    case OP_TIMES:
    case OP_DIVIDE:
    case OP_MODULO: *result = on_numbers(terms, node, operands, undefined); break;
    case OP_UNION:
    case OP_INTERSECTION:
    case OP_DIFFERENCE:
    case OP_IMAGE:
    case OP_INVERSE:
    case OP_DOM:
    case OP_RAN:
    case OP_KEEP_KEYS:
    case OP_DROP_KEYS:
    case OP_KEEP_VALUES:
    case OP_DROP_VALUES: *result = member_by_member(terms, node->op, operands); break;
    case OP_MIN:
    case OP_MAX: *result = extreme(terms, operands[0], node->op == OP_MIN, undefined); break;
    case OP_CARD: *result = operate_sum(terms, symbol_distinct(terms, operands[0]), true); break;
    case OP_APPLY: *result = applied(terms, operands[0], operands[1], undefined); break;
    case OP_PAIR: *result = symbol_pair(terms, operands[0], operands[1]); break;
    case OP_SET:
        *result = (Symbol){.tag = SYMBOL_SET};
        for (uint32_t i = 0; i < node->count; i++)
            symbol_add(terms, result, operands[i], terms->yes);
        break;
    default: return false;
    }
    return true;
}
