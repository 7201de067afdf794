% The six-hump camel function, which has six local minima.
var -3.0..3.0: x;
var -2.0..2.0: y;
var float: xx = x * x;
var float: yy = y * y;
solve minimize (4 - 2.1 * xx + xx * xx / 3) * xx + x * y + (4 * yy - 4) * yy;
