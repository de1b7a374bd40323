--- create takes from the quota, and recycle gives back
add_property(#4, "ownership_quota", 1, {#3, "r"});
set_task_perms(#4);
o = create(#1);
return {#4.ownership_quota, `create(#1) ! ANY', `create(#2) ! ANY', recycle(o), #4.ownership_quota};
=> {0, E_QUOTA, E_PERM, 0, 1}

--- a quota that is no integer does not apply
add_property(#4, "ownership_quota", "0", {#3, "r"});
recycle(create(#1, #4));
return #4.ownership_quota;
=> "0"

--- an inherited quota becomes the owner's own
add_property(#1, "ownership_quota", 2, {#3, "r"});
create(#1, #4);
return {#1.ownership_quota, #4.ownership_quota};
=> {2, 1}

--- the largest quota wraps round
o = create(#1, #4);
add_property(#4, "ownership_quota", 2147483647, {#3, "r"});
recycle(o);
return #4.ownership_quota;
=> -2147483648

--- create with an invalid parent or owner
return {`create(#99) ! ANY', `create(#-2) ! ANY', `create(#1, #99).owner ! ANY'};
=> {E_PERM, E_PERM, #99}

--- a programmer may not name another owner
set_task_perms(#4);
return {`create(#1, #99) ! ANY', `create(#1, #-1) ! ANY'};
=> {E_PERM, E_PERM}

--- move asks accept even where the object already is
room = create(#1);
o = create(#1, #4);
move(o, room);
set_task_perms(#4);
return `move(o, room) ! ANY';
=> E_NACC

--- what a recycled object owned keeps that owner
owner = create(#1);
o = create(#1, owner);
add_property(o, "p", 1, {owner, ""});
add_verb(o, {owner, "", "v"}, {"this", "none", "this"});
recycle(owner);
return {o.owner, property_info(o, "p")[1], verb_info(o, "v")[1]};
=> {#7, #7, #7}

--- a recycle verb that recycles its object
add_property(#0, "log", {}, {#3, "rw"});
o = create(#1);
add_verb(o, {#3, "rxd", "recycle"}, {"this", "none", "this"});
set_verb_code(o, "recycle", {"$log = {@$log, 1};", "length($log) < 2 && ($log = {`recycle(this) ! ANY'});"});
return {recycle(o), valid(o), $log};
=> {0, 0, {0}}

--- clear_property of a writable property
add_property(#1, "p", 1, {#3, "rw"});
set_task_perms(#4);
return `clear_property(#4, "p") ! ANY';
=> E_PERM

--- properties named a and last_move
o = create(#1);
add_property(#1, "last_move", "own", {#3, "r"});
move(o, #2);
return {o.last_move, `o.a ! ANY', `add_property(o, "a", 5, {#3, ""}) ! ANY', o.a};
=> {"own", E_PROPNF, 0, 5}

--- object_bytes of an invalid object, for a programmer
set_task_perms(#4);
return {`object_bytes(#99) ! ANY', `object_bytes(#4) ! ANY'};
=> {E_PERM, E_PERM}

--- object_bytes counts an object, its properties and its verbs
o = create(#-1);
sizes = {object_bytes(o)};
add_property(o, "p", {1, 2.0, "three"}, {#3, ""});
sizes = {@sizes, object_bytes(o), object_bytes(create(o))};
add_verb(o, {#3, "", "v"}, {"this", "none", "this"});
return {@sizes, object_bytes(o)};
=> {89, 209, 113, 243}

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
=> {350, 352, 352, 352, 369, 385, 367, 378, 379}

--- object_bytes counts the wider operands of a long program
o = create(#-1);
add_verb(o, {#3, "", "v"}, {"this", "none", "this"});
code = {};
for i in [1..300]
  code = {@code, tostr("if (v", i, ") x = \"s", i, "\"; endif")};
endfor
set_verb_code(o, 1, code);
return {object_bytes(o), object_bytes(o)};
=> {14641, 14641}

--- a position still moves an object within its place, without asking accept
room = create(#1);
move(create(#1), room);
move(o = create(#1, #4), room);
set_task_perms(#4);
move(o, room, 1);
return room.contents;
=> {#9, #8}
