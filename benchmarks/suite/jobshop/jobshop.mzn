% Finish n jobs on n machines as early as possible. Routes and durations come from a formula.
include "disjunctive.mzn";

int: n;
set of int: Job = 1..n;
set of int: Machine = 1..n;
array[Job, Machine] of int: duration =
  array2d(Job, Machine, [1 + (j * j * 7 + m * j * 5 + m * m * 3) mod 19 | j in Job, m in Machine]);
function Machine: route(Job: j, int: step) = 1 + (j + step * if j mod 2 = 0 then 1 else n - 1 endif) mod n;

array[Job, Machine] of var 0..sum(duration): start;
function var int: finish(Job: j, Machine: m) = start[j, m] + duration[j, m];

constraint forall(j in Job, step in 2..n)(finish(j, route(j, step - 1)) <= start[j, route(j, step)]);
constraint forall(m in Machine)(disjunctive(start[.., m], duration[.., m]));

solve :: int_search(array1d(start), smallest, indomain_min)
  minimize max(j in Job)(finish(j, route(j, n)));
