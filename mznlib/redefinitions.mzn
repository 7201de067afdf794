% The solver has no set variables, so each becomes an array of Booleans.
include "nosets.mzn";

% Without this, `nosets` would claim constant sets too, and spell each out value by value.
predicate set_in_imp(var int: x, set of int: s, var bool: b);
