% The can of one litre with the least surface.
var 0.5..20.0: radius;
var 0.5..50.0: height;
constraint 3.14159 * radius * radius * height >= 1000.0;
solve minimize 6.28318 * radius * (radius + height);
