% A job shop.
include "../noise.mzn";

int: n = 9;
int: m = 7;
array [1..n, 1..m] of int: d = array2d(1..n, 1..m, [noise(i, k, 60) | i in 1..n, k in 1..m]);
array [1..n, 1..m] of var 0..sum(d): s;
function int: machine(int: i, int: step) = (noise(i, 0, m) + step * noise(i, 9, m - 1)) mod m + 1;
constraint forall (i in 1..n, step in 2..m) (
  s[i, machine(i, step - 1)] + d[i, machine(i, step - 1)] <= s[i, machine(i, step)]
);
constraint forall (k in 1..m) (disjunctive(s[.., k], d[.., k]));
solve :: int_search(array1d(s), smallest, indomain_min)
  minimize max (i in 1..n, k in 1..m) (s[i, k] + d[i, k]);
