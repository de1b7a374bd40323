// The builtins that edit lists, and the limits on a list's size.

return {listappend({}, 1), listappend({1, 2}, {3}), listappend({1, 2}, 3, 0), listappend({1, 2}, 3, 1)};
return {listappend({1, 2}, 3, 2), listappend({1, 2}, 3, 3), listappend({1, 2}, 3, -1)};
return {listappend({1, 2}, 3, 2147483646), listappend({1, 2}, 3, -2147483648)};
// differs from toaststunt: a position keeps its value
return listappend({1, 2}, 3, 2147483647);
return listappend();
return listappend({});
return listappend({}, 1, 1, 1);
return listappend("ab", "c");
return listappend({}, 1, 1.0);
return listappend({}, 1, #1);
x = {1}; y = x; x = listappend(x, x); return {x, y};

return {listinsert({}, 1), listinsert({1, 2}, {3}), listinsert({1, 2}, 3, 0), listinsert({1, 2}, 3, 1)};
return {listinsert({1, 2}, 3, 2), listinsert({1, 2}, 3, 3), listinsert({1, 2}, 3, 4)};
return {listinsert({1, 2}, 3, 2147483647), listinsert({1, 2}, 3, -2147483648)};
return listinsert({});
return listinsert({}, 1, 1, 1);
return listinsert(1, 1);
return listinsert({}, 1, "1");

return {listdelete({1}, 1), listdelete({1, 2, 3}, 2), listdelete({1, 2, 3}, 3)};
return listdelete({}, 1);
return listdelete({1}, 0);
return listdelete({1}, 2);
return listdelete({1}, -2147483648);
return listdelete({1}, 2147483647);
return listdelete({1});
return listdelete({1}, 1, 1);
return listdelete("a", 1);
return listdelete({1}, 1.0);

return {listset({1}, {}, 1), listset({1, 2, 3}, "x", 3)};
x = {1, 2}; y = listset(x, 5, 1); return {x, y};
return listset({}, 1, 1);
return listset({1}, 1, 0);
return listset({1}, 1, 2);
return listset({1}, 1, 2147483647);
return listset({1}, 1);
return listset({1}, 1, 1, 1);
return listset("a", "b", 1);
return listset({1}, 1, "1");

return {setadd({}, 1), setadd({1}, 1), setadd({1}, 1.0), setadd({1}, #1), setadd({1, 1}, 2)};
return {setadd({"a"}, "A"), setadd({{"a"}}, {"A"}), setadd({0.0}, -0.0), setadd({E_NONE}, 0)};
return setadd({});
return setadd({}, 1, 1);
return setadd("a", "b");

return {setremove({}, 1), setremove({1, 2, 1}, 1), setremove({1}, 1.0), setremove({1}, #1)};
return {setremove({"a", "A"}, "A"), setremove({{"a"}}, {"A"}), setremove({0.0}, -0.0)};
return setremove({});
return setremove({}, 1, 1);
return setremove("a", "a");

// A list of 2,048 items and one of 1,021, and then the lowest limit on a list's length.
x = {0}; for i in [1..11] x = {@x, @x}; endfor add_property(#2, "long", x, {player, "r"}); return add_property(#2, "near", x[1..1021], {player, "r"});
add_property($server_options, "max_list_concat", 1, {player, "r"}); add_property($server_options, "max_concat_catchable", 1, {player, "r"}); return load_server_options();
return {length(listappend(#2.near, 1)), length(listinsert(#2.near, 1)), length(setadd(#2.near, 1))};
return length(listappend({@#2.near, 1}, 2));
return length(listinsert({@#2.near, 1}, 2));
return length(setadd({@#2.near, 1}, 2));
return {length(setadd(#2.long, 0)), length(setremove(#2.long, 0)), length(setremove(#2.long, 1))};
return {length(listdelete(#2.long, 1)), length(listset(#2.long, 1, 1)), length({@#2.long})};
return length({@#2.near, 1, 2});
return length({@#2.near, @{1}, @{}});
return length({@#2.near, @{1, 2}});
return length({@#2.long, @{}});
x = #2.near; for i in [1..2] x = {@x, i}; endfor return length(x);
x = #2.near; x[1..0] = {1}; return length(x);
x = #2.near; x[1..0] = {1, 2}; return length(x);
x = #2.near; x[4..1] = {}; return length(x);
x = #2.long; x[1] = 1; x[2..$] = {}; return x;
$server_options.max_list_concat = 0; load_server_options(); return length({@#2.long, 1});
$server_options.max_list_concat = "1"; load_server_options(); return length({@#2.long, 1});

// The lowest limit on a string's length.
add_property($server_options, "max_string_concat", 1, {player, "r"}); load_server_options(); s = ""; try while (1) s = s + "x"; endwhile except (E_QUOTA) return length(s); endtry
