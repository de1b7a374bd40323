--- literals wrap at 32 bits
return {4294967297, 2147483648, -2147483648, 99999999999999999999999, #4294967297, #2147483648};
=> {1, -2147483648, -2147483648, -159383553, #1, #-2147483648}

--- arithmetic wraps, with a literal operand or a variable
{most, least, one} = {2147483647, -2147483648, 1};
return {most + 1, most + one, least - 1, least - one, most * 2, most * most, -least, 2 ^ 31,
        3 ^ 100};
=> {-2147483648, -2147483648, 2147483647, 2147483647, -2, 1, -2147483648, -2147483648, -818408495}

--- the least integer can be divided by -1
least = -2147483648;
return {least / -1, least % -1, -2147483647 / -1};
=> {-2147483648, 0, 2147483647}

--- a remainder has the sign of the dividend
{a, b} = {-7, 3};
return {a % 3, a % b, 7 % -3, a % -3, -7.5 % 2.0, 7.5 % -2.0, `a % 0 ! ANY', `1.0 % 0.0 ! ANY'};
=> {-1, -1, 1, -1, -1.5, 1.5, E_DIV, E_DIV}

--- floats and strings are added as ever
{x, s} = {1.5, "a"};
s = s + "b";
return {x + x, x - 1.0, x * x, s, `x + 1 ! ANY', `1e308 * 10.0 ! ANY', `-1e308 - 1e308 ! ANY'};
=> {3.0, 0.5, 2.25, "ab", E_TYPE, E_FLOAT, E_FLOAT}

--- a negative power of -1 has the right sign
return {-1 ^ -2, -1 ^ -3, 2 ^ -1, `0 ^ -1 ! ANY'};
=> {1, -1, 0, E_DIV}

--- a range can end at the greatest integer
seen = {};
for i in [2147483646..2147483647]
  restart_soon();
  suspend(0);
  seen = {@seen, i};
endfor
return seen;
=> {2147483646, 2147483647}

--- lists cannot be added, nor strings searched with in
return {`{1} + {2} ! ANY', `{1} + 2 ! ANY', `"b" in "abc" ! ANY', "b" in {"a", "B"}};
=> {E_TYPE, E_TYPE, E_TYPE, 2}

--- a loop over a string is an error
for c in ("")
endfor
!! E_TYPE

--- a fork's delay must be an integer
fork (0.5)
endfork
!! E_TYPE

--- newer syntax is available
seen = {};
for c, i in ("ab")  // A comment.
  seen = {@seen, c, i};
endfor
for v in (["k" -> 7])
  seen = {@seen, v};
endfor
return {seen, seen[^], 1 |. 2, 3 ^. 1, 1 << 31, 7 in ["k" -> 7]};
=> {{"a", 1, "b", 2, 7}, "a", 3, 2, -2147483648, 1}

--- only maps have a prototype
for name in ({"str_proto", "obj_proto", "map_proto"})
  add_property(#0, name, #1, {player, "r"});
endfor
add_verb(#1, {player, "xd", "self"}, {"this", "none", "this"});
set_verb_code(#1, "self", {"return this;"});
return {`"a":self() ! ANY', `#-1:self() ! ANY', [1 -> 2]:self()};
=> {E_TYPE, E_INVIND, [1 -> 2]}

--- errors have their plain messages and no value
add_verb(#2, {player, "xd", "up"}, {"this", "none", "this"});
set_verb_code(#2, "up", {"pass();"});
seen = {};
for code in ({"1 + \"a\";", "#0.none;", "#0:none();", "none;", "#2:up();"})
  try
    eval(code);
  except error (ANY)
    seen = {@seen, error[2..3]};
  endtry
endfor
return seen;
=> {{"Type mismatch", 0}, {"Property not found", 0}, {"Verb not found", 0},
  {"Variable not found", 0}, {"Verb not found", 0}}

--- a traceback names this when it is not the definer
add_verb(#1, {player, "xd", "fail"}, {"this", "none", "this"});
set_verb_code(#1, "fail", {"this == #1 ? 1 / 0 | #1:fail();"});
fork (0)
  #2:fail();
endfork
suspend(1);
return told()[1..2];
=> {"#1:fail, line 1:  Division by zero", "... called from #1:fail (this == #2), line 1"}

--- newer predefined variables have no value until they are assigned
before = {`true ! ANY', `false ! ANY', `MAP ! ANY', `ANON ! ANY', `WAIF ! ANY', `BOOL ! ANY'};
{?true, ?false = 0} = {};
map = 5;
return {before, `true ! ANY', false, MAP, INT, FLOAT};
=> {{E_VARNF, E_VARNF, E_VARNF, E_VARNF, E_VARNF, E_VARNF}, E_VARNF, 0, 5, 0, 9}

--- they keep their values, or their lack of one, through a fork and a restart
map = 5;
add_property(#1, "seen", 0, {player, ""});
fork (1)
  #1.seen = {map, `true ! ANY'};
endfork
restart_soon();
suspend(2);
return {#1.seen, map, `true ! ANY'};
=> {{5, E_VARNF}, 5, E_VARNF}

--- a callee does not inherit an assigned constant
INT = true = 7;
return eval("return {INT, `true ! ANY'};");
=> {1, {0, E_VARNF}}

--- newer keywords are errors, unless the program needs them as variables
return {eval("return typeof(E_INTRPT) == ERR;"), eval("e_file = 3; return E_FILE + 1;"),
        eval("for e_exec in ({4}) return e_exec; endfor")};
=> {{1, 1}, {1, 4}, {1, 4}}

--- a newer keyword can name a property beside its use as an error
add_property(#0, "e_exec", 1, {player, ""});
return {$e_exec, #0.e_exec, `#0:e_file() ! ANY', E_EXEC};
=> {1, 1, E_VERBNF, E_EXEC}

--- a listing keeps the author's names
add_verb(#1, {player, "xd", "v"}, {"this", "none", "this"});
set_verb_code(#1, "v", {"e_file = TRUE + Map + int;", "x.(\"e_exec\") = x.(\"e_perm\");",
                        "#0:e_intrpt(3000000000);"});
return verb_code(#1, "v");
=> {"e_file = TRUE + Map + INT;", "x.e_exec = x.(\"e_perm\");", "$e_intrpt(-1294967296);"}

--- a dot before a digit begins a number, and two slashes before a star divide
return {0 ? 1 |.5, 4.0^.5, 6 //* half */ 2};
=> {0.5, 2.0, 3}

--- two slashes before a star are a comment where they cannot divide
//*** A banner.
e_file = 1;
return e_file;
=> 1

--- the compiler reports only what LambdaMOO would
return {eval("x = ^;"), eval("e_file = 1; none();")};
=> {{0, {"Line 1:  syntax error"}}, {0, {"Line 1:  Unknown built-in function: none"}}}

--- appending after the greatest position wraps round to the front
return {listappend({1, 2}, 3, 2147483647), listappend({1, 2}, 3, 2147483646)};
=> {{3, 1, 2}, {1, 2, 3}}

--- max_list_concat, which is at least 1022, stops whatever lengthens a list
long = {0};
for i in [1..11]
  long = {@long, @long};
endfor
add_property($server_options, "max_list_concat", 1, {player, "r"});
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
load_server_options();
x = {};
try
  while (1)
    x = {@x, 0};
  endwhile
except (E_QUOTA)
endtry
return {length(x), `{@x, @{1}} ! ANY', `listappend(x, 1) ! ANY', `listinsert(x, 1) ! ANY',
        `setadd(x, 1) ! ANY', `x[1..0] = {1} ! ANY', length(setadd(long, 0)),
        length(listdelete(long, 1))};
=> {1022, E_QUOTA, E_QUOTA, E_QUOTA, E_QUOTA, E_QUOTA, 2048, 2047}

--- passing max_list_concat ends the task unless that is made catchable
add_property($server_options, "max_list_concat", 2000, {player, "r"});
load_server_options();
x = {0};
for i in [1..11]
  x = `{@x, @x} ! ANY';
endfor
!! seconds

--- max_string_concat has LambdaMOO's default and minimum
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
load_server_options();
s = "x";
for i in [1..24]
  s = s + s;
endfor
usual = {length(s + s[10..$]), `s + s[9..$] ! ANY'};
add_property($server_options, "max_string_concat", 1, {player, "r"});
load_server_options();
return {usual, length(s[1..1014] + "x"), `s[1..1015] + "x" ! ANY'};
=> {{33554423, E_QUOTA}, 1015, E_QUOTA}
