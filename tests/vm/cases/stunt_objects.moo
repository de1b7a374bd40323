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
=> {E_INVARG, E_INVARG, E_INVARG}

--- a programmer may not name another owner
set_task_perms(#4);
return {`create(#1, #99) ! ANY', `create(#1, #-1) ! ANY'};
=> {E_INVARG, E_PERM}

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
=> {0, 0, {E_INVARG}}

--- clear_property of a writable property
add_property(#1, "p", 1, {#3, "rw"});
set_task_perms(#4);
return `clear_property(#4, "p") ! ANY';
=> 0

--- properties named a and last_move
o = create(#1);
add_property(#1, "last_move", "own", {#3, "r"});
move(o, #2);
return {o.last_move, `o.a ! ANY', `add_property(o, "a", 5, {#3, ""}) ! ANY', o.a};
=> {"own", 0, E_INVARG, 0}

--- object_bytes of an invalid object, for a programmer
set_task_perms(#4);
return {`object_bytes(#99) ! ANY', `object_bytes(#4) ! ANY'};
=> {E_INVIND, E_PERM}

--- object_bytes counts an object, its properties and its verbs
o = create(#-1);
sizes = {object_bytes(o)};
add_property(o, "p", {1, 2.0, "three"}, {#3, ""});
sizes = {@sizes, object_bytes(o), object_bytes(create(o))};
add_verb(o, {#3, "", "v"}, {"this", "none", "this"});
return {@sizes, object_bytes(o)};
=> {145, 265, 169, 299}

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
=> {375, 377, 377, 394, 394, 410, 410, 403, 392}

--- object_bytes counts the wider operands of a long program
o = create(#-1);
add_verb(o, {#3, "", "v"}, {"this", "none", "this"});
code = {};
for i in [1..300]
  code = {@code, tostr("if (v", i, ") x = \"s", i, "\"; endif")};
endfor
set_verb_code(o, 1, code);
return {object_bytes(o), object_bytes(o)};
=> {14726, 14726}

--- create takes from the quota before it finds that the parents clash
add_property(#4, "ownership_quota", 1, {#3, "r"});
return {`create({#1, #1}, #4) ! ANY', `create({#1, #1}, #4) ! ANY'};
=> {E_INVARG, E_QUOTA}

--- isa refuses a list
return `isa(#2, {#1}) ! ANY';
=> E_TYPE

--- add_verb and delete_property of what is no object
return {`add_verb("x", {#3, "", "v"}, {"this", "none", "this"}) ! ANY',
        `delete_property("x", "p") ! ANY'};
=> {E_INVARG, E_INVARG}

--- an anonymous object has properties of its own
a = create(#1, 1);
add_property(a, "x", 1, {#3, "r"});
set_property_info(a, "x", {#4, "", "y"});
return {a.y, property_info(a, "y"), delete_property(a, "y"), properties(a)};
=> {1, {#4, ""}, 0, {}}

--- an anonymous object has verbs of its own
add_verb(#1, {#3, "rxd", "v"}, {"this", "none", "this"});
set_verb_code(#1, "v", {"return \"root\";"});
a = create(#1, 1);
add_verb(a, {#3, "rxd", "v"}, {"this", "none", "this"});
set_verb_code(a, "v", {"return {pass()};"});
return {a:v(), verb_args(a, 1), delete_verb(a, 1), a:v()};
=> {{"root"}, {"this", "none", "this"}, 0, "root"}

--- recycling its parent invalidates an anonymous object
a = create(p = create(#1), 1);
recycle(p);
return valid(a);
=> 0

--- each kind of change invalidates on its own
results = {};
for change in ({"add_property(#2, \"n\", 1, {#3, \"\"})", "delete_property(#2, \"n\")",
                "chparent(#2, #1)", "recycle(create(#1))", "chparent(#1, #2)",
                "add_property(#2, \"name\", 1, {#3, \"\"})"})
  a = create(create(#2), 1);
  `eval(change + ";") ! ANY';
  results = {@results, valid(a)};
endfor
return results;
=> {0, 0, 0, 1, 1, 1}

--- renumbering its parent invalidates an anonymous object
recycle(create(#1));
a = create(p = create(#1), 1);
renumber(p);
return valid(a);
=> 0

--- an invalidated object runs no verb, and gives its quota back
add_property(#0, "log", {}, {#3, "rw"});
add_property(#4, "ownership_quota", 3, {#3, "r"});
p = create(#1);
q = create(#1);
add_verb(p, {#3, "rxd", "recycle"}, {"this", "none", "this"});
set_verb_code(p, "recycle", {"$log = {1};"});
a = create({p, q}, #4, 1);
add_property(#1, "x", 1, {#3, ""});
a = 0;
suspend(0);
suspend(0);
return {$log, #4.ownership_quota};
=> {{}, 3}

--- an anonymous object's property does not stop its parent from defining one
a = create(#1, 1);
add_property(a, "x", 1, {#3, ""});
return {add_property(#1, "x", 2, {#3, ""}), valid(a)};
=> {0, 0}

--- chparent spares the anonymous children that a wizard lists
add_property(#2, "x", 5, {#3, ""});
p = create(#1, #4);
a = create(p, 1);
b = create(p, 1);
refusals = {`chparent(p, #2, {a, a}) ! ANY', `chparent(p, #2, {create(#1, 1)}) ! ANY'};
chparents(p, {#2}, {a});
results = {@refusals, a.x, valid(b)};
set_task_perms(#4);
return {@results, `chparent(p, #1, {}) ! ANY'};
=> {E_INVARG, E_INVARG, 5, 0, E_PERM}

--- a rollback makes an invalidated object valid again
add_property(#4, "ownership_quota", 3, {#3, "r"});
a = create(#1, #4, 1);
fork t (0)
  add_property(#1, "x", 1, {#3, ""});
  valid(a) || rollback();
endfork
return {wait_task(t), valid(a), #4.ownership_quota, parent(a)};
=> {{"aborted", "rollback"}, 1, 2, #1}

--- a restart keeps anonymous objects' definitions, and those that are invalid stay so
a = create(#1, 1);
b = create(#2, 1);
add_property(a, "x", 5, {#3, ""});
add_verb(a, {#3, "rxd", "v"}, {"this", "none", "this"});
set_verb_code(a, "v", {"restart_soon();", "suspend(1);", "return this.x;"});
add_property(#2, "y", 1, {#3, ""});
return {a:v(), verbs(a), valid(b)};
=> {5, {"v"}, 0}
