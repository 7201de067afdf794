% The steady temperatures along a rod, as a system of equations.
array [0..12] of var -500.0..500.0: heat;
constraint heat[0] = 20.0 /\ heat[12] = 85.0;
constraint forall (i in 1..11) (heat[i - 1] - 2.1 * heat[i] + heat[i + 1] = -3.0);
solve satisfy;
