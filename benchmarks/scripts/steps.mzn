% Broman's experiment: every word of a weighted automaton, as a chain of steps between pairs.
include "rustcp.mzn";

int: steps;
array [int, int] of int: next;
array [int, int] of int: price;
set of int: totals;
ann: form;

array [1..steps] of var index_set_2of2(next): word;
array [0..steps] of var index_set_1of2(next): state;
array [0..steps] of var 0..max(totals): cost;

constraint state[0] = 1 /\ cost[0] = 0 /\ cost[steps] in totals;
constraint forall (i in 1..steps) (
  rustcp_pair(state[i], cost[i]) :: form /\
  rustcp_step(state[i - 1], cost[i - 1], word[i], state[i], cost[i], next, price)
);

solve :: int_search(word, input_order, indomain_min) satisfy;
output [show(word)];
