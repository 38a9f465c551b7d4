// Splits a rule into instances, each of which a mutant may break on its own.
//
// Conjunctions make separate parts. Within a part, the steps that depend only on constant data are followed
// once, here: each binding that they let through is an instance, and the other steps are its term. Bindings
// that are violations already, and parts that read no subject column, can show nothing new and are left out.
#pragma once

#include "rules/fast/lower.h"

typedef struct Part {
    const Term *term; // counts new violations in the frame; false once there are enough, or after a limit
    NumberRun *run;   // the term's function, or what was compiled from it
    const Variable *variables; // that each instance fixes
    uint32_t count;
} Part;

typedef struct Instance {
    const Part *part;
    const Value *values;
} Instance;

// Of Instance, in the lowering's arena. `known` are the rule's violations on the unmutated data.
GArray *instances_of(Lowering *lowering, const Violations *known);

static inline bool instance_run(const Instance *instance, Frame *frame) {
    const Part *part = instance->part;
    const ArenaMark mark = arena_mark(frame->evaluation.arena);
    for (uint32_t i = 0; i < part->count; i++) {
        const Type *type = part->variables[i].type;
        frame->evaluation.variables[part->variables[i].slot] = instance->values[i];
        if (type->tag == TYPE_NAMED)
            like_element(&frame->like, type->domain, (uint32_t)instance->values[i].number);
        else
            like_value(&frame->like, type, instance->values[i]);
    }
    const bool going = part->run(part->term, frame);
    arena_release(frame->evaluation.arena, mark);
    return going;
}
