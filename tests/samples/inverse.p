% Linksinverse genügen
cnf(identity, axiom, mult(e, X) = X).
cnf('left inverse', axiom, mult(inv(X), X) = e).
fof(associativity, axiom, ! [X, Y, Z] : mult(mult(X, Y), Z) = mult(X, mult(Y, Z))).
/* Das Ziel */
cnf(goal, negated_conjecture, mult(a, inv(a)) != e).
