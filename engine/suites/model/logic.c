#include "engine/suites/model/logic.h"

#include <math.h>
#include <stdlib.h>

Logic *logic_new(Arena *arena, const Ports *inputs) {
    Logic *logic = ARENA_NEW(arena, Logic);
    *logic = (Logic){.arena = arena, .inputs = inputs, .gates = arena_vector(arena, sizeof(Gate))};
    logic->known = arena_adopt(
        arena, g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
        (GDestroyNotify)g_hash_table_unref);
    const Gate always = {.tag = GATE_AND};
    g_array_append_val(logic->gates, always);
    return logic;
}

// What tells a node from all others: words that begin with its sort. A gate's parts are never ALWAYS or
// NEVER, so those two can mark the other sorts.
static Proposition intern(Logic *logic, Gate gate, const void *identity, size_t size) {
    g_autoptr(GBytes) key = g_bytes_new(identity, size);
    Proposition found = GPOINTER_TO_UINT(g_hash_table_lookup(logic->known, key));
    if (found)
        return found;
    if (gate.count)
        gate.parts = arena_copy(logic->arena, gate.parts, gate.count * sizeof(Proposition));
    found = 2 * logic->gates->len;
    g_array_append_val(logic->gates, gate);
    g_hash_table_insert(logic->known, g_steal_pointer(&key), GUINT_TO_POINTER(found));
    return found;
}

static int by_number(const void *a, const void *b) {
    const Proposition left = *(const Proposition *)a, right = *(const Proposition *)b;
    return (left > right) - (left < right);
}

static Proposition conjunction(Logic *logic, const Proposition *parts, size_t count, uint32_t negated) {
    g_autoptr(GArray) flat = g_array_sized_new(false, false, sizeof(Proposition), (guint)count);
    for (size_t i = 0; i < count; i++) {
        const Proposition part = parts[i] ^ negated;
        const Gate *gate = logic_gate(logic, part);
        if (gate->tag == GATE_AND && !logic_is_negated(part))
            g_array_append_vals(flat, gate->parts, gate->count);
        else
            g_array_append_val(flat, part);
    }
    g_array_sort(flat, by_number);
    Proposition *kept = (Proposition *)(void *)flat->data;
    uint32_t distinct = 0;
    for (guint i = 0; i < flat->len; i++) {
        if (kept[i] == NEVER || (distinct && kept[distinct - 1] == logic_not(kept[i])))
            return NEVER;
        if (!distinct || kept[distinct - 1] != kept[i])
            kept[distinct++] = kept[i];
    }
    if (distinct < 2)
        return distinct ? kept[0] : ALWAYS;
    return intern(logic, (Gate){.tag = GATE_AND, .count = distinct, .parts = kept}, kept,
                  distinct * sizeof *kept);
}

Proposition logic_all(Logic *logic, const Proposition *parts, size_t count) {
    return conjunction(logic, parts, count, 0);
}

Proposition logic_any(Logic *logic, const Proposition *parts, size_t count) {
    return logic_not(conjunction(logic, parts, count, 1));
}

Proposition logic_and(Logic *logic, Proposition left, Proposition right) {
    return logic_all(logic, (Proposition[]){left, right}, 2);
}

Proposition logic_or(Logic *logic, Proposition left, Proposition right) {
    return logic_any(logic, (Proposition[]){left, right}, 2);
}

Proposition logic_is(Logic *logic, uint32_t port, uint32_t value) {
    const double last = ports_at(logic->inputs, port)->high;
    if (last == 0)
        return ALWAYS;
    if (last == 1 && !value)
        return logic_not(logic_is(logic, port, 1));
    const uint32_t identity[] = {ALWAYS, port, value};
    return intern(logic, (Gate){.tag = GATE_IS, .port = port, .value = value}, identity, sizeof identity);
}

static bool compares(GateTag tag, double left, double right) {
    return tag == GATE_EQUAL ? left == right : tag == GATE_LESS ? left < right : left <= right;
}

Proposition logic_compare(Logic *logic, GateTag tag, const Quantity *left, const Quantity *right) {
    if (left->op == NUMBER_CONSTANT && right->op == NUMBER_CONSTANT)
        return compares(tag, left->low, right->low) ? ALWAYS : NEVER;
    const uint64_t identity[] = {ALWAYS, tag, (uintptr_t)left, (uintptr_t)right};
    return intern(logic, (Gate){.tag = tag, .left = left, .right = right}, identity, sizeof identity);
}

static const Quantity *quantity_new(Logic *logic, Quantity quantity) {
    uint64_t identity[] = {NEVER,
                           quantity.op,
                           quantity.real,
                           quantity.port,
                           (uint32_t)quantity.nudge,
                           (uintptr_t)quantity.left,
                           (uintptr_t)quantity.right,
                           0};
    memcpy(&identity[G_N_ELEMENTS(identity) - 1], &quantity.low, sizeof quantity.low);
    g_autoptr(GBytes) key = g_bytes_new(identity, sizeof identity);
    Quantity *found = g_hash_table_lookup(logic->known, key);
    if (!found) {
        found = arena_copy(logic->arena, &quantity, sizeof quantity);
        g_hash_table_insert(logic->known, g_steal_pointer(&key), found);
    }
    return found;
}

const Quantity *logic_constant(Logic *logic, double value, bool real) {
    return quantity_new(logic, (Quantity){.op = NUMBER_CONSTANT, .real = real, .low = value, .high = value});
}

const Quantity *logic_input(Logic *logic, uint32_t port, int nudge) {
    const Port *input = ports_at(logic->inputs, port);
    return quantity_new(logic, (Quantity){NUMBER_INPUT, input->sort == SORT_FLOAT, port, nudge,
                                          input->low + nudge, input->high + nudge, NULL, NULL});
}

static double compute(Arithmetic op, bool real, double left, double right) {
    switch (op) {
    case NUMBER_SUM: return left + right;
    case NUMBER_DIFFERENCE: return left - right;
    case NUMBER_PRODUCT: return left * right;
    case NUMBER_QUOTIENT: return real ? left / right : (left - fmod(left, right)) / right;
    case NUMBER_REMAINDER: return fmod(left, right);
    case NUMBER_LESSER: return right < left ? right : left;
    default: return left < right ? right : left;
    }
}

const Quantity *logic_arithmetic(Logic *logic, Arithmetic op, const Quantity *left, const Quantity *right) {
    Quantity result = {op, left->real || right->real, .low = INFINITY, .high = -INFINITY, left, right};
    if (left->op == NUMBER_CONSTANT && right->op == NUMBER_CONSTANT)
        return logic_constant(logic, compute(op, result.real, left->low, right->low), result.real);
    for (int corner = 0; corner < 4; corner++) {
        const double value = compute(op, result.real, corner & 1 ? left->low : left->high,
                                     corner & 2 ? right->low : right->high);
        result.low = fmin(result.low, op == NUMBER_REMAINDER ? 0 : value);
        result.high = fmax(result.high, op == NUMBER_REMAINDER ? right->high : value);
    }
    return quantity_new(logic, result);
}

void quantity_inputs(const Quantity *quantity, GArray *ports) {
    if (quantity->left) {
        quantity_inputs(quantity->left, ports);
        quantity_inputs(quantity->right, ports);
    }
    bool fresh = quantity->op == NUMBER_INPUT;
    for (guint i = 0; fresh && i < ports->len; i++)
        fresh = g_array_index(ports, uint32_t, i) != quantity->port;
    if (fresh)
        g_array_append_val(ports, quantity->port);
}

void logic_assign(Logic *logic, const double *values) {
    logic->values = values;
    if (++logic->stamp)
        return;
    for (guint i = 0; i < logic->gates->len; i++)
        logic_gate(logic, 2 * i)->stamp = 0;
    logic->stamp = 1;
}

double logic_measure(const Logic *logic, const Quantity *quantity) {
    if (quantity->op == NUMBER_CONSTANT)
        return quantity->low;
    if (quantity->op != NUMBER_INPUT)
        return compute(quantity->op, quantity->real, logic_measure(logic, quantity->left),
                       logic_measure(logic, quantity->right));
    const Port *port = ports_at(logic->inputs, quantity->port);
    return port_ranked(port, port_rank(port, logic->values[quantity->port]) + quantity->nudge);
}

bool logic_holds(Logic *logic, Proposition proposition) {
    Gate *gate = logic_gate(logic, proposition);
    if (gate->tag == GATE_IS)
        return (logic->values[gate->port] == gate->value) != logic_is_negated(proposition);
    if (gate->stamp != logic->stamp) {
        gate->stamp = logic->stamp;
        gate->holds = gate->tag == GATE_AND || compares(gate->tag, logic_measure(logic, gate->left),
                                                        logic_measure(logic, gate->right));
        for (uint32_t i = 0; gate->holds && i < gate->count; i++)
            gate->holds = logic_holds(logic, gate->parts[i]);
    }
    return gate->holds != logic_is_negated(proposition);
}
