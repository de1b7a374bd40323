--- editing a list leaves its copies alone
a = {1, {2, 3}};
b = a;
a[2][1] = 9;
a = {@a, 4};
return {a, b};
=> {{1, {9, 3}, 4}, {1, {2, 3}}}

--- a list can hold its old self
a = {1, 2};
a[1] = a;
a = {@a, a};
return a;
=> {{1, 2}, 2, {{1, 2}, 2}}

--- a list or string can be joined to itself
a = {1};
a = {@a, @a};
a = a + a;
s = tostr(1, 2);
s = s + s;
return {a, s};
=> {{1, 1, 1, 1}, "1212"}

--- a failed edit leaves the variable as it was
a = {1, {2}};
`a[2][5] = 0 ! ANY';
`a = listdelete(a, 9) ! ANY';
`a = {@a, @3} ! ANY';
return a;
=> {1, {2}}

--- an edit starts from the value that the variable had first
a = {1, 2};
a[1] = (a = {7, 8, 9})[3];
return a;
=> {9, 2}

--- an assignment through indexes gives the value assigned
m = ["k" -> {0}];
return {m["k"][1] = 5, m["new"] = 6, m};
=> {5, 6, ["k" -> {5}, "new" -> 6]}

--- ranges replace, insert and repeat
a = b = c = {1, 2, 3};
a[2..2] = {};
b[2..1] = {0};
c[3..1] = {0};
return {a, b, c};
=> {{1, 3}, {1, 0, 2, 3}, {1, 2, 0, 2, 3}}

--- ranges of a string
s = t = "hello";
s[^..2] = "J";
t[$ + 1..$] = "!";
t[1] = "H";
return {s, t};
=> {"Jllo", "Hello!"}

--- ranges of a map
m = [1 -> 1, 2 -> 2, 3 -> 3];
part = m[2..$];
m[1..2] = [9 -> 9];
return {part, m};
=> {[2 -> 2, 3 -> 3], [3 -> 3, 9 -> 9]}

--- one character replaces one character
s = "abc";
s[1] = "xy";
!! E_INVARG Invalid argument

--- the last-index sign belongs to the nearest brackets
a = {10, 20, 30};
b = {1, 2};
return a[b[$] + $ - 2];
=> 30

--- a property is edited without touching its copies
add_property(#1, "p", {{1}}, {player, ""});
#1.p[1][1] = 2;
old = #1.p;
#1.p[1][1] = 3;
#1.p = {@#1.p, 4};
mid = #1.p;
#1.p = setadd(#1.p, 5);
return {old, mid, #1.p};
=> {{{2}}, {{3}, 4}, {{3}, 4, 5}}

--- scattering fills optional targets from the left
{a, ?b = 8, @r, ?c = a + b, d} = {1, 2, 3};
return {a, b, r, c, d};
=> {1, 2, {}, 3, 3}

--- scattering gives the rest what is left over
{?a, @r, z} = {1, 2, 3, 4};
return {a, r, z};
=> {1, {2, 3}, 4}

--- scattering may overwrite its own source
x = {{1}, 2};
{x, y} = x;
return {x, y};
=> {{1}, 2}

--- scattering refuses the wrong number of items
{a, b} = {1};
!! E_ARGS Incorrect number of arguments

--- an assigned range may start before the first item or character
{s, l} = {"abc", {1, 2}};
s[-1..1] = "x";
l[-1..1] = {3};
return {s, l};
=> {"xbc", {3, 2}}
