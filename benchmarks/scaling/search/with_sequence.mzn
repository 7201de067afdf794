% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..5: x;
constraint forall (i in 2..n) (x[i - 1] != x[i]);
solve :: seq_search([int_search([y], input_order, indomain_min) | y in x]) satisfy;
