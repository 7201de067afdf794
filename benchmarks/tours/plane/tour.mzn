% The shortest tour of places in a plane.
include "../../globals/noise.mzn";
int: places;

function int: distance(int: a, int: b) =
  abs(noise(a, 1, 1000) - noise(b, 1, 1000)) + abs(noise(a, 2, 1000) - noise(b, 2, 1000));

array [1..places] of var 1..places: next;
constraint circuit(next);
solve minimize sum (a in 1..places) ([distance(a, b) | b in 1..places][next[a]]);
