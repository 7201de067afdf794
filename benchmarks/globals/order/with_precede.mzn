% A colouring with its symmetry broken.
include "../noise.mzn";

int: n = 70;
array [1..n] of var 1..20: x;
constraint seq_precede_chain(x);
constraint forall (i, j in 1..n where i < j /\ noise(i, j, 10) <= 4) (x[i] != x[j]);
solve :: int_search(x, first_fail, indomain_min) minimize max(x);
