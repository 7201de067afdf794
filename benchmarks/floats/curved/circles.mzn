% Five points in a square, no two of them close.
array [1..5, 1..2] of var 0.0..1.0: at;
constraint forall (i, j in 1..5 where i < j) (
  sum (k in 1..2) (let { var float: gap = at[i, k] - at[j, k] } in gap * gap) >= 0.45
);
solve satisfy;
