// Finds a rule's violations with the reference evaluator.
#pragma once

#include "rules/reference/evaluate.h"
#include "rules/violations.h"

// During a visit, the evaluation's fault says why the binding is ill-defined, or is clear if it is false.
// Afterwards the fault is clear unless a limit was passed.
void search_violations(Evaluation *evaluation, const Formula *rule, ViolationVisit *visit, void *data);

// Whether the mutant has a violation that `known` lacks. A limit sets `fault`.
bool search_detects(const Formula *rule, const Violations *known, const Mutant *mutant, Fault *fault);
