predicate set_in_imp(var int: x, set of int: s, var bool: b);
