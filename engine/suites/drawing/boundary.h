// Where a least change of one input makes a proposition false (Peleska, Huang and Hübner, section 4.8).
// A comparison is at its edge when one step of one input changes its truth. An enumeration has no order, so a
// test of one is at its edge everywhere, as a Boolean is.
#pragma once

#include "engine/suites/model/logic.h"

// The logic's arena owns it, and all that it gives.
typedef struct Boundaries Boundaries;
Boundaries *boundaries_new(Logic *logic);

// The paper's: every part of a conjunction is on its boundary, and just one part of a disjunction holds.
Proposition boundary_of(Boundaries *boundaries, Proposition proposition);
// Of Proposition. On a face, one edge or one part of a disjunction decides, and the other parts of
// conjunctions merely hold. So `x > 5 & x < 10`, whose boundary is empty, has the faces 6 and 9.
const GArray *boundary_faces(Boundaries *boundaries, Proposition proposition);
