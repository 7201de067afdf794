% A few of the given sets, with the largest union.
include "../../globals/noise.mzn";
int: items;
int: picks;

array [1..40] of set of int: offer = [{i | i in 1..items where noise(o, i, 7) = 1} | o in 1..40];
array [1..picks] of var 1..40: pick;
constraint strictly_increasing(pick);
solve :: int_search(pick, input_order, indomain_min)
  maximize card(array_union([offer[p] | p in pick]));
