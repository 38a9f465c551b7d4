#include "engine/suites/drawing/boundary.h"

enum { MOST_FACES = 4096 }; // of one proposition; past it, a part's faces count as one

struct Boundaries {
    Logic *logic;
    GHashTable *boundaries;
    GHashTable *faces;
};

Boundaries *boundaries_new(Logic *logic) {
    Boundaries *boundaries = ARENA_NEW(logic->arena, Boundaries);
    *boundaries = (Boundaries){
        logic, arena_adopt(logic->arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref),
        arena_adopt(logic->arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref)};
    return boundaries;
}

static const Quantity *nudged(Logic *logic, const Quantity *quantity, uint32_t port, int nudge) {
    if (quantity->op == NUMBER_INPUT && quantity->port == port)
        return logic_input(logic, port, nudge);
    if (!quantity->left)
        return quantity;
    const Quantity *left = nudged(logic, quantity->left, port, nudge);
    return logic_arithmetic(logic, quantity->op, left, nudged(logic, quantity->right, port, nudge));
}

// One for each direction of a step. An equation is all edge.
static void add_edges(Logic *logic, Proposition comparison, GArray *edges) {
    const Gate gate = *logic_gate(logic, comparison);
    if (gate.tag == GATE_EQUAL && !logic_is_negated(comparison)) {
        g_array_append_val(edges, comparison);
        return;
    }
    g_autoptr(GArray) ports = g_array_new(false, false, sizeof(uint32_t));
    quantity_inputs(gate.left, ports);
    quantity_inputs(gate.right, ports);
    for (int nudge = -1; nudge <= 1; nudge += 2) {
        Proposition tips = NEVER;
        for (guint i = 0; i < ports->len; i++) {
            const uint32_t port = g_array_index(ports, uint32_t, i);
            const Quantity *left = nudged(logic, gate.left, port, nudge);
            const Proposition beyond =
                logic_compare(logic, gate.tag, left, nudged(logic, gate.right, port, nudge));
            tips = logic_or(logic, tips, logic_is_negated(comparison) ? beyond : logic_not(beyond));
        }
        const Proposition edge = logic_and(logic, comparison, tips);
        g_array_append_val(edges, edge);
    }
}

// The gate's conjunction, with one part replaced. Under a negated gate, that is "no other alternative holds".
static Proposition with_part(Logic *logic, const Gate *gate, uint32_t index, Proposition part) {
    g_autofree Proposition *parts = g_memdup2(gate->parts, gate->count * sizeof *parts);
    parts[index] = part;
    return logic_all(logic, parts, gate->count);
}

static Proposition any_of(Logic *logic, const GArray *parts) {
    return logic_any(logic, (const Proposition *)(void *)parts->data, parts->len);
}

Proposition boundary_of(Boundaries *boundaries, Proposition proposition) {
    Logic *logic = boundaries->logic;
    const Gate gate = *logic_gate(logic, proposition);
    void *known = NULL;
    if (gate.tag == GATE_IS)
        return proposition;
    if (g_hash_table_lookup_extended(boundaries->boundaries, GUINT_TO_POINTER(proposition), NULL, &known))
        return GPOINTER_TO_UINT(known);
    const bool conjunction = gate.tag == GATE_AND && !logic_is_negated(proposition);
    g_autoptr(GArray) parts = g_array_new(false, false, sizeof(Proposition));
    if (gate.tag != GATE_AND)
        add_edges(logic, proposition, parts);
    for (uint32_t i = 0; i < gate.count; i++) {
        const Proposition part =
            conjunction ? boundary_of(boundaries, gate.parts[i])
                        : with_part(logic, &gate, i, boundary_of(boundaries, logic_not(gate.parts[i])));
        g_array_append_val(parts, part);
    }
    const Proposition boundary = conjunction
                                     ? logic_all(logic, (const Proposition *)(void *)parts->data, parts->len)
                                     : any_of(logic, parts);
    g_hash_table_insert(boundaries->boundaries, GUINT_TO_POINTER(proposition), GUINT_TO_POINTER(boundary));
    return boundary;
}

static void add_faces_of_part(Boundaries *boundaries, Proposition whole, uint32_t index, GArray *faces) {
    Logic *logic = boundaries->logic;
    const Gate gate = *logic_gate(logic, whole);
    const Proposition part = logic_is_negated(whole) ? logic_not(gate.parts[index]) : gate.parts[index];
    const GArray *own = boundary_faces(boundaries, part);
    const bool crowded = (size_t)own->len * gate.count > MOST_FACES;
    for (guint i = 0; i < (crowded ? 1 : own->len); i++) {
        const Proposition face =
            with_part(logic, &gate, index, crowded ? any_of(logic, own) : g_array_index(own, Proposition, i));
        if (face != whole && face != NEVER)
            g_array_append_val(faces, face);
    }
}

const GArray *boundary_faces(Boundaries *boundaries, Proposition proposition) {
    Logic *logic = boundaries->logic;
    GArray *faces = g_hash_table_lookup(boundaries->faces, GUINT_TO_POINTER(proposition));
    if (faces)
        return faces;
    faces = arena_vector(logic->arena, sizeof(Proposition));
    const Gate gate = *logic_gate(logic, proposition);
    if (gate.left)
        add_edges(logic, proposition, faces);
    for (uint32_t i = 0; i < gate.count; i++)
        add_faces_of_part(boundaries, proposition, i, faces);
    if (!faces->len)
        g_array_append_val(faces, proposition);
    g_hash_table_insert(boundaries->faces, GUINT_TO_POINTER(proposition), faces);
    return faces;
}
