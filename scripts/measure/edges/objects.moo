// The builtins of objects. #7 is recycled, #8 is the programmer's, #9 is the wizard's and is not
// fertile, and #99 has never existed. $log gathers the calls of the verbs that the server makes.
recycle(create(#1)); create(#1, #4); create(#1); add_property(#0, "log", {}, {#3, "rw"}); return max_object();
add_verb(#0, {#3, "rxd", "take_log"}, {"this", "none", "this"}); return set_verb_code(#0, "take_log", {"log = $log;", "$log = {};", "return log;"});
add_verb(#0, {#3, "rxd", "program"}, {"this", "none", "this"}); return set_verb_code(#0, "program", {"{o, names, @code} = args;", "add_verb(o, {#3, \"rxd\", names}, {\"this\", \"none\", \"this\"});", "return set_verb_code(o, names[1..index(names + \" \", \" \") - 1], {\"$log = {@$log, {this, verb, args, caller, caller_perms(), player}};\", @code});"});

// Reading.
r = {}; for o in ({#5, #1, #8, #7, #99, #-1, #-2}) r = {@r, {valid(o), `parent(o) ! ANY', `children(o) ! ANY', `is_player(o) ! ANY', `object_bytes(o) ! ANY'}}; endfor return r;
set_task_perms(#4); r = {}; for o in ({#0, #8, #7, #99, #-1}) r = {@r, {valid(o), `parent(o) ! ANY', `children(o) ! ANY', `is_player(o) ! ANY', `object_bytes(o) ! ANY'}}; endfor return r;
return {players(), max_object()};
r = {}; for f in ({"valid", "parent", "children", "is_player", "object_bytes", "recycle", "renumber", "create"}) r = {@r, `call_function(f, "x") ! ANY', `call_function(f, 1) ! ANY', `call_function(f) ! ANY'}; endfor return r;

// create()
r = {}; for p in ({#1, #9, #7, #99, #-1, #-2}) o = `create(p) ! ANY'; r = {@r, o}; typeof(o) == OBJ && recycle(o); endfor return r;
set_task_perms(#4); r = {}; for p in ({#1, #8, #9, #7, #99, #-1, #-2}) o = `create(p) ! ANY'; r = {@r, o}; typeof(o) == OBJ && recycle(o); endfor return r;
r = {}; for w in ({#3, #4, #7, #99, #-1, #-2}) try o = create(#1, w); r = {@r, {o, o.owner}}; recycle(o); except e (ANY) r = {@r, e[1]}; endtry endfor return r;
set_task_perms(#4); r = {}; for p in ({#1, #9, #7}) for w in ({#3, #4, #7, #-1, #-2}) r = {@r, `recycle(create(p, w)) ! ANY'}; endfor endfor return r;
set_task_perms(#7); return `create(#1).owner ! ANY';
set_task_perms(#-1); return `create(#1).owner ! ANY';
o = create(#1); r = {o.name, o.owner, o.location, o.contents, o.programmer, o.wizard, o.r, o.w, o.f}; recycle(o); return r;
p = create(#1); add_property(p, "c", 1, {#3, "rc"}); add_property(p, "n", 1, {#3, "r"}); return `{property_info(o = create(p, #99), "c"), property_info(o, "n")} ! ANY';
p = create(#1); p.f = 1; $program(p, "initialize", "return 5;"); set_task_perms(#4); return {create(p), $take_log()};
p = create(#1); $program(p, "initialize", "raise(E_DIV);"); return {`create(p) ! ANY', children(p), $take_log()};
p = create(#1); $program(p, "initialize", "recycle(this);"); return {o = create(p), valid(o), $take_log()};
p = create(#1); $program(p, "initialize", "suspend(0);"); return {create(p), $take_log()};
p = create(#1); $program(p, "initialize", "create(parent(this));"); r = {`create(p) ! ANY', length(children(p)), length($take_log())}; for o in (children(p)) recycle(o); endfor return r;
p = create(#1); $program(p, "initialize"); set_verb_info(p, 1, {#3, "rd", "initialize"}); return {create(p), $take_log()};

// Quotas
add_property(#4, "ownership_quota", 2, {#3, ""}); set_task_perms(#4); return {`create(#1) ! ANY', `create(#-1) ! ANY', `create(#1) ! ANY', `create(#9) ! ANY', `create(#7) ! ANY'};
return {#4.ownership_quota, `create(#1, #4) ! ANY', recycle(max_object()), #4.ownership_quota};
r = {}; for q in ({-1, 0, 1, "1", 1.0, 0.0, {}, #0, E_NONE}) #4.ownership_quota = q; r = {@r, `typeof(create(#1, #4)) ! ANY', #4.ownership_quota}; endfor return r;
r = {}; for q in ({-2, 0, "1", 1.0, 2147483647}) o = create(#1); o.owner = #4; #4.ownership_quota = q; recycle(o); r = {@r, #4.ownership_quota}; endfor return r;
#4.ownership_quota = 5; o = create(#1, #4); o.owner = #3; recycle(o); return #4.ownership_quota;
p = create(#1); add_property(p, "Ownership_Quota", 1, {#3, "r"}); w = create(p); create(#1, w); return {p.ownership_quota, w.ownership_quota, is_clear_property(w, "ownership_quota"), `create(#1, w) ! ANY'};
p = create(#1); add_property(p, "ownership_quota", 0, {#3, "r"}); o = create(p, #-1); r = {o.owner, o.ownership_quota}; recycle(o); return {r, p.ownership_quota};
p = create(#1); $program(p, "initialize recycle", "$log = {#4.ownership_quota, @$log};"); recycle(create(p, #4)); return {$take_log(), #4.ownership_quota};
add_property($server_options, "ownership_quota", 0, {#3, "r"}); load_server_options(); create(#1, #4); delete_property($server_options, "ownership_quota"); return #4.ownership_quota;
return delete_property(#4, "ownership_quota");

// recycle()
r = {}; for o in ({#7, #99, #-1}) r = {@r, `recycle(o) ! ANY'}; endfor set_task_perms(#4); return {r, `recycle(#9) ! ANY', `recycle(#7) ! ANY'};
o = create(#1); o.w = 1; set_task_perms(#4); return `recycle(o) ! ANY';
room = create(#1); box = create(#1); $program(room, "exitfunc"); $program(box, "recycle exitfunc enterfunc"); move(box, room); move(a = create(#1), box); move(b = create(#1), box); $take_log(); return {recycle(box), a.location, b.location, room.contents, $take_log()};
g = create(#1); p = create(g); s = create(g); a = create(p); b = create(p); add_property(g, "x", 1, {#3, "r"}); add_property(p, "y", 2, {#3, "r"}); p.x = 3; b.x = 4; recycle(p); return {children(g), parent(a), a.x, b.x, `a.y ! ANY'};
w = create(#1); o = create(#1, w); add_property(o, "p", 1, {w, "r"}); add_verb(o, {w, "r", "v"}, {"this", "none", "this"}); recycle(w); return {o.owner, property_info(o, "p"), verb_info(o, "v")};
o = create(#1); w = create(#1); o.owner = w; recycle(w); reset_max_object(); return {create(#1), o.owner};
o = create(#1); $program(o, "recycle", "length($log) < 2 && ($log = {@$log, `recycle(this) ! ANY'});"); return {`recycle(o) ! ANY', valid(o), $take_log()};
o = create(#1); $program(o, "recycle", "raise(E_DIV);"); return {`recycle(o) ! ANY', valid(o), $take_log()};
o = create(#1); $program(o, "recycle", "suspend(0);"); return {recycle(o), valid(o), $take_log()};
o = create(#1); $program(o, "exitfunc", "length($log) < 3 && move(args[1], this);"); move(a = create(#1), o); return {recycle(o), a.location, $take_log()};
room = create(#1); $program(room, "exitfunc", "$log = {@$log, `recycle(args[1]) ! ANY'};"); move(o = create(#1), room); return {`recycle(o) ! ANY', valid(o), $take_log()};
o = create(#1); set_player_flag(o, 1); recycle(o); return players();

// move()
r = {}; for what in ({#8, #7, #-1}) for where in ({#9, #8, #7, #-1, #-2}) r = {@r, `move(what, where) ! ANY'}; endfor endfor return r;
set_task_perms(#4); r = {}; for what in ({#8, #9, #7}) for where in ({#9, #8, #7, #-1}) r = {@r, `move(what, where) ! ANY'}; endfor endfor return r;
a = create(#1); b = create(#1); $program(a, "accept enterfunc exitfunc", "return 1;"); $program(b, "accept enterfunc exitfunc", "return 1;"); set_task_perms(#4); return {move(#8, a), move(#8, b), move(#8, b), move(#8, #-1), move(#8, #-1), $take_log()};
a = create(#1); $program(a, "accept enterfunc exitfunc", "return 0;"); move(#8, a); set_task_perms(#4); return {`move(#8, a) ! ANY', move(#8, #-1), `move(#8, a) ! ANY', $take_log()};
move(#8, #9); set_task_perms(#4); return {`move(#8, #9) ! ANY', move(#8, #-1)};
a = create(#1); move(x = create(#1), a); move(y = create(#1), a); move(x, a); r = a.contents; move(x, #-1); move(x, a); return {r, a.contents};
a = create(#1); b = create(#1); $program(b, "accept", "return 1;"); move(b, a); return {`move(a, b) ! ANY', $take_log()};
a = create(#1); $program(a, "accept", "recycle(args[1]);", "return 1;"); return {move(create(#1), a), a.contents, $take_log()};
a = create(#1); $program(a, "accept", "recycle(this);", "return 1;"); return {move(#8, a), #8.location, $take_log()};
a = create(#1); b = create(#1); $program(a, "exitfunc", "move(args[1], #-1);"); $program(b, "enterfunc"); move(#8, a); return {move(#8, b), #8.location, $take_log()};
r = {}; for v in ({"accept", "enterfunc"}) a = create(#1); $program(a, v, "raise(E_DIV);"); r = {@r, `move(#8, a) ! ANY', #8.location}; move(#8, #-1); endfor return {r, $take_log()};
a = create(#1); $program(a, "accept enterfunc exitfunc", "suspend(0);", "return {1};"); set_task_perms(#4); return {move(#8, a), move(#8, #-1), $take_log()};

// chparent()
o = create(#1); k = create(o); r = {}; for what in ({o, #7, #-1}) for p in ({#9, o, k, #7, #-1, #-2}) r = {@r, `chparent(what, p) ! ANY'}; endfor endfor return r;
set_task_perms(#4); r = {}; for what in ({#8, #9, #7}) for p in ({#9, #8, #7, #-1, #1}) r = {@r, `chparent(what, p) ! ANY'}; endfor endfor return r;
p = create(#1); a = create(p); b = create(p); chparent(a, p); r = children(p); chparent(b, #1); chparent(b, p); return {r, children(p)};
p = create(#1); o = create(#1); k = create(o); add_property(p, "x", 1, {#3, ""}); add_property(k, "X", 1, {#3, ""}); return {`chparent(o, p) ! ANY', `chparent(k, p) ! ANY', parent(o)};
g = create(#1); add_property(g, "x", 1, {#3, "r"}); p = create(g); q = create(g); add_property(p, "y", 2, {#3, "r"}); add_property(q, "y", 3, {#3, "rc"}); o = create(p, #4); o.x = 4; o.y = 5; chparent(o, q); return {o.x, o.y, is_clear_property(o, "y"), property_info(o, "y")};

// Players
r = {}; for o in ({#7, #99, #-1}) r = {@r, `set_player_flag(o, 1) ! ANY'}; endfor set_task_perms(#4); return {r, `set_player_flag(#8, 1) ! ANY', `set_player_flag(#7, 1) ! ANY'};
set_player_flag(#9, "yes"); set_player_flag(#8, {1}); set_player_flag(#9, 1); r = players(); set_player_flag(#9, #1); set_player_flag(#9, 1.0); r = {r, players()}; set_player_flag(#9, 0); set_player_flag(#8, ""); set_player_flag(#8, 0); return {r, players()};

// renumber() and reset_max_object()
r = {`renumber(#7) ! ANY', `renumber(#-1) ! ANY', renumber(#1)}; set_task_perms(#4); return {r, `renumber(#8) ! ANY', `renumber(#7) ! ANY', `reset_max_object() ! ANY'};
p = create(#1); o = create(p, #-1); s = create(p); k = create(o, o); move(o, p); move(s, p); move(k, o); set_player_flag(o, 1); add_property(k, "p", o, {o, "r"}); add_verb(k, {o, "r", "v"}, {"this", "none", "this"}); s.owner = #7; n = renumber(o); return {n, valid(o), n.owner, s.owner, children(p), p.contents, parent(k), k.location, k.owner, k.p, property_info(k, "p"), verb_info(k, 1), players()};
o = create(#1); recycle(create(#1)); return {max_object(), reset_max_object(), max_object(), create(#1)};

// object_bytes()
o = create(#-1); r = {object_bytes(o)}; o.name = "lamp"; r = {@r, object_bytes(o)}; add_property(o, "p", {1, 2.0, "three"}, {#3, ""}); k = create(o); r = {@r, object_bytes(o), object_bytes(k)}; k.p = "own"; return {@r, object_bytes(k)};
o = create(#-1); add_verb(o, {#3, "", "v w"}, {"this", "none", "this"}); r = {object_bytes(o)}; for code in ({{}, {"return 1;"}, {"return {97, 98, 132, 133, -10, -11};"}, {"x = \"a\" + \"a\" + \"A\";", "y = 1.5;"}, {"for x in (args)", "fork t (0)", "player:tell(x[$]);", "endfork", "endfor"}, {"try", "{a, ?b = 1, @c} = args;", "except e (E_ARGS)", "return `a.b ! ANY';", "endtry"}, {"map = true = anon = 1;"}}) set_verb_code(o, 1, code); r = {@r, object_bytes(o)}; endfor return r;
o = create(#-1); add_verb(o, {#3, "", "v"}, {"this", "none", "this"}); code = {}; for i in [1..300] code = {@code, tostr("if (v", i, ") x = \"s", i, "\"; endif")}; endfor set_verb_code(o, 1, code); return object_bytes(o);
