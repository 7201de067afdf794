% Measured from n = 5000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 1..n div 4: bin;
constraint bin_packing(30, bin, [noise(i, 1, 10) | i in 1..n]);
solve :: int_search(bin, input_order, indomain_min) satisfy;
