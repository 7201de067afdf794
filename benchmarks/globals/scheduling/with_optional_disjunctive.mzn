% The most valuable tasks that fit their windows.
include "../noise.mzn";

int: n = 22;
array [1..n] of int: d = [noise(i, 1, 9) | i in 1..n];
array [1..n] of var opt 0..60: s;
constraint forall (i in 1..n) (absent(s[i]) \/ deopt(s[i]) - noise(i, 3, 25) in 0..10);
constraint disjunctive(s, d);
solve maximize sum (i in 1..n) (noise(i, 4, 20) * occurs(s[i]));
