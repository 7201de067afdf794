% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
int: m = n div 10;
array [1..n] of var 1..m: x;
array [1..m] of var 5..12: counts;
constraint global_cardinality(x, [v | v in 1..m], counts);
solve :: int_search(x, input_order, indomain_min) satisfy;
