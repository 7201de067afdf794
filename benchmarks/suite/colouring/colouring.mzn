% Colour the pairs drawn from 1..n so that disjoint pairs differ: a Kneser graph, which needs
% n - 2 colours.
int: n;
enum Colour;
array[int] of set of int: pair = [{a, b} | a, b in 1..n where a < b];

array[index_set(pair)] of var Colour: colour;
constraint forall(p, q in index_set(pair) where p < q /\ pair[p] intersect pair[q] = {})(
  colour[p] != colour[q]
);

solve :: int_search(colour, first_fail, indomain_min) satisfy;
