% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..5] of var set of 1..n: s;
constraint all_disjoint(s) /\ forall (i in 1..5) (card(s[i]) = n div 10);
solve :: set_search(s, input_order, indomain_min) satisfy;
