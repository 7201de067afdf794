% The least capacity that packs the items.
include "../noise.mzn";

int: n = 24;
array [1..n] of var 1..7: bin;
array [1..7] of var 0..400: load;
constraint bin_packing_load(load, bin, [80 - 2 * i + noise(i, 1, 9) | i in 1..n]);
solve :: int_search(bin, input_order, indomain_min) minimize max(load);
