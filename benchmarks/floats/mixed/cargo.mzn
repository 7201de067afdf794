% A knapsack whose weights and values are floats.
include "../../globals/noise.mzn";

array [1..22] of var 0..1: taken;
constraint sum (i in 1..22) ((5 + noise(i, 1, 999) / 37) * taken[i]) <= 170.3;
solve maximize sum (i in 1..22) ((5 + noise(i, 2, 999) / 41) * taken[i]);
