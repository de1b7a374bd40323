--- object_bytes counts an object, its properties and its verbs
o = create(#-1);
sizes = {object_bytes(o)};
add_property(o, "p", {1, 2.0, "three"}, {#3, ""});
sizes = {@sizes, object_bytes(o), object_bytes(create(o))};
add_verb(o, {#3, "", "v"}, {"this", "none", "this"});
return {@sizes, object_bytes(o)};
=> {161, 289, 193, 331}

--- object_bytes counts bytecode, literals and variables, but not layout
o = create(#-1);
add_verb(o, {#3, "", "v"}, {"this", "none", "this"});
bare = object_bytes(o);
sizes = {};
for line in ({"", "return 97;", "return   97; /* a comment */", "return 132;", "return 133;",
              "x = \"a\" + \"a\";", "for x in (args) endfor", "fork (0) endfork", "map = true = 1;"})
  set_verb_code(o, 1, {line});
  sizes = {@sizes, object_bytes(o) - bare};
endfor
return sizes;
=> {428, 430, 430, 447, 447, 463, 463, 456, 432}

--- object_bytes counts the wider operands of a long program
o = create(#-1);
add_verb(o, {#3, "", "v"}, {"this", "none", "this"});
code = {};
for i in [1..300]
  code = {@code, tostr("if (v", i, ") x = \"s", i, "\"; endif")};
endfor
set_verb_code(o, 1, code);
return {object_bytes(o), object_bytes(o)};
=> {14811, 14811}

--- object_bytes counts what a waif holds
class = create(#-1);
add_property(class, ":text", "", {#3, ""});
add_verb(class, {#3, "rxd", "new"}, {"this", "none", "this"});
set_verb_code(class, "new", {"return new_waif();"});
waif = class:new();
waif.text = "some text";
o = create(#-1);
add_property(o, "p", {waif}, {#3, ""});
return object_bytes(o);
=> 325
