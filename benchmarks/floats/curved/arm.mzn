% The joint angles that bring an arm of three links to a point, level.
array [1..3] of var -3.1..3.1: angle;
array [1..3] of float: link = [4.0, 3.0, 1.5];
constraint sum (i in 1..3) (link[i] * cos(sum(angle[1..i]))) = 5.2;
constraint sum (i in 1..3) (link[i] * sin(sum(angle[1..i]))) = 3.1;
constraint sum(angle) = 0.0;
solve satisfy;
