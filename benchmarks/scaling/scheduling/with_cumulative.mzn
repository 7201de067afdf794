% Measured from n = 1000.
include "../../globals/noise.mzn";

int: n;
array [1..n] of var 0..10 * n: start;
array [1..n] of int: duration = [noise(i, 1, 10) | i in 1..n];
constraint cumulative(start, duration, [noise(i, 2, 4) | i in 1..n], 10);
solve :: int_search(start, smallest, indomain_min) satisfy;
