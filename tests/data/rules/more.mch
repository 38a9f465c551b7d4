// Shapes that the random stations lack.
MACHINE more
SEES layout
CONSTANTS k, p, g, w, m, z
PROPERTIES
    k : INTEGER +-> B & k = {1 |-> b0, 2 |-> b2, 5 |-> b0} &
    p : A * B +-> B & p = {(a0 |-> b0) |-> b1, (a0 |-> b2) |-> b2, (a1 |-> b1) |-> b0} &
    g : B <-> B & g = {b0 |-> b1, b1 |-> b2, b3 |-> b3} &
    w : seq(B) & w = [b1, b0, b1] &
    m : A <-> (B * B) & m = {a0 |-> (b0 |-> b1), a2 |-> (b2 |-> b2)} &
    z : A <-> BOOL & z = {a0 |-> TRUE, a1 |-> FALSE}
END
