include "globals.mzn";

% A number in `1..most` that looks random, and is the same on every machine.
function int: noise(int: a, int: b, int: most) =
  let { int: mixed = (a * 7919 + b * 104729 + 12345) mod 1000003 } in
  (mixed * mixed div 7) mod 1000003 mod most + 1;

% The arcs of a sparse graph: a ring, and two more from each node.
function array [int] of int: tails(int: n) = [node | node in 1..n, k in 1..3];
function array [int] of int: heads(int: n) =
  [(node + if k = 1 then 0 else noise(node, k, n - 2) endif) mod n + 1 | node in 1..n, k in 1..3];
