% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..5] of var set of 1..n: s;
constraint partition_set(s, 1..n) /\ forall (i in 1..5) (card(s[i]) <= n div 4);
solve :: set_search(s, input_order, indomain_min) satisfy;
