% Measured from n = 1000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..20: x;
constraint value_precede_chain([21 - v | v in 1..20], x);
solve :: int_search(x, input_order, indomain_min) satisfy;
