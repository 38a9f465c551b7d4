// Faces of different states share a piece where they can, so a class has about as many pieces as the state
// with the most faces in it, and not their product.
#include "engine/suites/drawing/partition.h"

#include "engine/suites/drawing/boundary.h"
#include "engine/suites/drawing/sampler.h"

typedef struct Face {
    Proposition holds;
    uint32_t state;
    bool placed;
} Face;

typedef struct Refiner {
    const Abstraction *abstraction;
    Logic *logic;
    Boundaries *boundaries;
    Sampler *sampler;
    Random random;
    double *values;
    GArray *pieces;
} Refiner;

static bool meet(Refiner *refiner, Proposition first, Proposition second) {
    return sampler_draw(refiner->sampler, first, second, &refiner->random, refiner->values);
}

static GArray *faces_in(Refiner *refiner, uint32_t class) {
    const Abstraction *abstraction = refiner->abstraction;
    GArray *found = g_array_new(false, false, sizeof(Face));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (uint32_t state = 0; state < abstraction->machine.states; state++) {
        const Proposition condition = abstraction->conditions[mealy_at(&abstraction->machine, state, class)];
        const GArray *faces = boundary_faces(refiner->boundaries, condition);
        for (guint i = 0; i < faces->len; i++) {
            const Face face = {g_array_index(faces, Proposition, i), state, false};
            if (face.holds != condition && g_hash_table_add(seen, GUINT_TO_POINTER(face.holds)) &&
                meet(refiner, face.holds, abstraction->classes[class]))
                g_array_append_val(found, face);
        }
    }
    return found;
}

// The faces that the first can share a piece with, at most one of each later state.
static Proposition gather(Refiner *refiner, Proposition rest, Face *first, const Face *end) {
    Proposition piece = first->holds;
    uint32_t state = first->state;
    for (Face *face = first + 1; face < end; face++) {
        if (face->placed || face->state == state)
            continue;
        const Proposition narrower = logic_and(refiner->logic, piece, face->holds);
        face->placed = meet(refiner, narrower, rest);
        if (face->placed) {
            piece = narrower;
            state = face->state;
        }
    }
    return piece;
}

static void refine_class(Refiner *refiner, uint32_t class) {
    g_autoptr(GArray) found = faces_in(refiner, class);
    Face *faces = (Face *)(void *)found->data;
    Proposition rest = refiner->abstraction->classes[class];
    for (guint i = 0; i < found->len; i++) {
        if (faces[i].placed || !meet(refiner, faces[i].holds, rest))
            continue;
        const Proposition part = gather(refiner, rest, &faces[i], faces + found->len);
        const Piece piece = {class, logic_and(refiner->logic, rest, part)};
        g_array_append_val(refiner->pieces, piece);
        rest = logic_and(refiner->logic, rest, logic_not(part));
    }
    const Piece inside = {class, rest};
    if (meet(refiner, rest, ALWAYS))
        g_array_append_val(refiner->pieces, inside);
}

GArray *partition_refine(const Abstraction *abstraction) {
    Logic *logic = abstraction->model->logic;
    g_autoptr(Arena) scratch = arena_new();
    Refiner refiner = {abstraction,
                       logic,
                       boundaries_new(logic),
                       sampler_new(scratch, logic, abstraction->solver),
                       random_stream(0, 0),
                       ARENA_ARRAY(scratch, double, ports_count(logic->inputs)),
                       arena_vector(logic->arena, sizeof(Piece))};
    for (uint32_t class = 0; class < abstraction->machine.inputs; class ++)
        refine_class(&refiner, class);
    return refiner.pieces;
}
