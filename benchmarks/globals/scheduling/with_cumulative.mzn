% Tasks on one resource.
include "../noise.mzn";

int: n = 16;
array [1..n] of int: d = [noise(i, 1, 9) | i in 1..n];
array [1..n] of var 0..sum(d): s;
constraint cumulative(s, d, [noise(i, 2, 6) | i in 1..n], 9);
solve :: int_search(s, smallest, indomain_min) minimize max (i in 1..n) (s[i] + d[i]);
