% Measured from n = 1000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 0..100: x;
constraint arg_max(x) >= n div 2;
solve :: int_search(x, input_order, indomain_min) satisfy;
