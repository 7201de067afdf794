% The most valuable load, where value follows weight closely.
include "../noise.mzn";

int: n = 45;
array [1..n] of int: weight = [5 + noise(i, 1, 15) | i in 1..n];
array [1..n] of var 0..1: x;
var 0..200: load;
var 0..9999: value;
constraint knapsack(weight, [3 * weight[i] + noise(i, 2, 9) | i in 1..n], x, load, value);
solve :: int_search(x, input_order, indomain_max) maximize value;
