% Broyden's tridiagonal system of quadratic equations.
array [0..21] of var -100.0..100.0: x;
constraint x[0] = 0.0 /\ x[21] = 0.0;
constraint forall (i in 1..20) ((3 - 2 * x[i]) * x[i] - x[i - 1] - 2 * x[i + 1] + 1 = 0);
solve satisfy;
