% Give each letter its own number from 1 to 26, so that the letters of each word add up to its
% score. The scores come from one hidden numbering.
include "all_different.mzn";

% Gecode's name for value propagation.
annotation val;

enum Letter = {A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R, S, T, U, V, W, X, Y, Z};
array [Letter] of int: hidden = array1d(Letter, [(11 * i + 6) mod 26 + 1 | i in 1..26]);
array [Letter] of var 1..26: number;

predicate scored(array [int] of Letter: word) =
  sum (letter in word) (number[letter]) = sum (letter in word) (hidden[letter]);

constraint all_different(number) :: val :: value_propagation;
constraint scored([B, A, D, G, E, R]) /\ scored([F, A, L, C, O, N]) /\ scored([J, A, C, K, A, L]);
constraint scored([L, Y, N, X]) /\ scored([M, A, G, P, I, E]) /\ scored([Q, U, A, I, L]);
constraint scored([R, A, V, E, N]) /\ scored([S, H, R, E, W]) /\ scored([T, O, U, C, A, N]);
constraint scored([V, I, P, E, R]) /\ scored([W, O, M, B, A, T]) /\ scored([Z, E, B, R, A]);
constraint scored([G, E, C, K, O]) /\ scored([H, E, R, O, N]) /\ scored([D, I, N, G, O]);
constraint scored([F, E, R, R, E, T]) /\ scored([O, S, P, R, E, Y]) /\ scored([T, A, P, I, R]);

constraint scored([B, I, S, O, N]) /\ scored([C, R, A, B]);

solve :: int_search(number, input_order, indomain_min, complete) satisfy;
