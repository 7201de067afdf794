% The cheapest pressure vessel, whose plates come in sixteenths of an inch.
var 1..40: shell;
var 1..40: head;
var 10.0..100.0: radius;
var 10.0..200.0: span;
var float: square = radius * radius;
constraint 0.0625 * shell >= 0.0193 * radius /\ 0.0625 * head >= 0.00954 * radius;
constraint 3.14159 * square * (span + 4 / 3 * radius) >= 1296000.0;
solve minimize 0.0389 * shell * radius * span + 0.11113 * head * square +
  0.01237 * shell * shell * span + 0.0775 * shell * shell * radius;
