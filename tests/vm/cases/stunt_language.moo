--- arithmetic has 32 bits, and a remainder has the sign of the dividend
{most, least} = {2147483647, -2147483648};
return {most + 1, 4294967297, least / -1, least % -1, -7 % 3, -7.5 % 2.0, -1 ^ -2};
=> {-2147483648, 1, -2147483648, 0, -1, -1.5, 1}

--- shifts have 32 bits
return {1 << 31, 3 << 31, 1 << 32, `1 << 33 ! ANY', -1 >> 1, -1 >> 0, -1 >> 32, ~0, 6 |.1};
=> {-2147483648, -2147483648, 0, E_INVARG, 2147483647, -1, 0, -1, 7}

--- a string can be looped over, but not searched with in
seen = {};
for c in ("ab")
  seen = {@seen, c};
endfor
return {seen, `"b" in "abc" ! ANY', `{1} + {2} ! ANY'};
=> {{"a", "b"}, E_TYPE, E_TYPE}

--- a fork's delay must be an integer
fork (0.5)
endfork
!! E_TYPE

--- MAP and ANON are predefined, and the later names are not
return {MAP, ANON, `WAIF ! ANY', `BOOL ! ANY', `true ! ANY', eval("e_file = 1;")[1]};
=> {10, 12, E_VARNF, E_VARNF, E_VARNF, 0}

--- an anonymous object is no key
{key, m} = {create(#1, 1), [1 -> [1 -> 2]]};
return {`[key -> 1] ! ANY', `m[key] ! ANY', `m[key] = 1 ! ANY', `m[1][key] = 1 ! ANY',
        `m[key..key] ! ANY'};
=> {E_TYPE, E_TYPE, E_TYPE, E_TYPE, E_TYPE}

--- an invalid object has no prototype
for name in ({"str_proto", "obj_proto"})
  add_property(#0, name, #1, {player, "r"});
endfor
add_verb(#1, {player, "xd", "self"}, {"this", "none", "this"});
set_verb_code(#1, "self", {"return this;"});
return {"a":self(), `#-1:self() ! ANY'};
=> {"a", E_INVIND}

--- a traceback has a plain message, and names this when it is the definer
add_verb(#1, {player, "xd", "fail"}, {"this", "none", "this"});
set_verb_code(#1, "fail", {"this == #1 ? none | #1:fail();"});
fork (0)
  #2:fail();
endfork
suspend(1);
return told()[1..2];
=> {"#1:fail (this == #1), line 1:  Variable not found", "... called from #1:fail, line 1"}

--- the limit on a list's bytes is also that of a map
text = "x";
for i in [1..11]
  text = text + text;
endfor
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
add_property($server_options, "max_map_value_bytes", 1, {player, "r"});
load_server_options();
before = length([1 -> text]);
add_property($server_options, "max_list_value_bytes", 1, {player, "r"});
load_server_options();
return {before, `[1 -> text] ! ANY'};
=> {1, E_QUOTA}
