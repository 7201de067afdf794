% The rate at which one curve of decay meets a logarithm.
var 0.01..10.0: rate;
var 0.01..10.0: time;
constraint exp(-rate * time) = 0.3 /\ ln(1 + time) + sqrt(rate) = 2.0;
solve satisfy;
