predicate float_set_in(var float: x, set of float: s) = float_dom(x, set_to_ranges(s));
