// The expressions that lead from one type to another. Each function gives a list of them with the simplest
// first, which the loom's arena owns.
#pragma once

#include "engine/advice/suggest/vocabulary.h"

GPtrArray *chains_of_one(Loom *loom, const Carrier *from, const Carrier *to);
// Atoms, chains of two, and chains of three from the layout; also the size of an atom's row, or whether it is
// filled, where `to` has whole numbers or truths.
GPtrArray *chains_between(const Vocabulary *vocabulary, Loom *loom, const Carrier *from, const Carrier *to);
