// Every single fault of a cell: each distinct, well-formed cell that one step of one kind can make of it.
#pragma once

#include "gp/transformers.h"

// The mutant lasts until the visit returns. Returning false ends the enumeration.
typedef bool FaultVisit(const Mutant *mutant, Damage damage, void *data);

// `room` is scratch for the column's longest cell and one value more. False if a visit ended it.
bool faults_each(const Column *column, uint32_t key, Damage damage, uint32_t *room, FaultVisit *visit,
                 void *data);
// At least as many as `faults_each` visits, without making them.
uint64_t faults_at_most(const Column *column, uint32_t key, Damage damage);
bool faults_exist(const Column *column, Damage damage);
bool mutant_is_single_fault(const Mutant *mutant);
