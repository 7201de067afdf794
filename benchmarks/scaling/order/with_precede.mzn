% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..5: x;
constraint value_precede(2, 1, x);
solve :: int_search(reverse(x), input_order, indomain_min) satisfy;
