% Two products that share three machines.
var 0.0..100.0: chairs;
var 0.0..100.0: tables;
constraint 1.5 * chairs + 4.2 * tables <= 130.0 /\ 2.1 * chairs + 1.3 * tables <= 88.0;
constraint chairs + tables <= 47.5;
solve maximize 19.9 * chairs + 31.4 * tables;
