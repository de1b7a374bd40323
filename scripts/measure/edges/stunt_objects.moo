// What Stunt added to objects: several parents, and anonymous objects. #7 is recycled. #8 and #9
// are children of #1, and #10 is a child of both.
recycle(create(#1)); create(#1); create(#1); add_property(#0, "log", {}, {#3, "rw"}); add_property(#0, "kept", 0, {#3, "rw"}); return create({#8, #9});
add_verb(#0, {#3, "rxd", "program"}, {"this", "none", "this"}); return set_verb_code(#0, "program", {"{o, name, @code} = args;", "add_verb(o, {#3, \"rxd\", name}, {\"this\", \"none\", \"this\"});", "return set_verb_code(o, name, code);"});

// Several parents
r = {}; for f in ({"parent", "parents", "children", "ancestors", "descendants"}) for o in ({#1, #8, #10, #7, #-1, 1, "x", {#1}}) r = {@r, `call_function(f, o) ! ANY'}; endfor endfor return r;
return {ancestors(#10, 1), ancestors(#1, "yes"), descendants(#8, 1), descendants(#10, 0)};
r = {}; for o in ({#10, #1, #7, #-1, 1}) for p in ({#1, #9, #10, #7, #-1, {#1}, {}, 1}) r = {@r, `isa(o, p) ! ANY'}; endfor endfor return r;
r = {}; for p in ({{}, {#1}, {#-1}, {#7}, {#1, #1}, {#1, 1}, {#8, #1}, {#1, #8}}) r = {@r, `parents(create(p)) ! ANY'}; endfor return r;
o = create(#1); k = create(o); r = {}; for p in ({{}, {#-1}, {#7}, {#1, #1}, {o}, {#1, k}, {1}, #1, {#9, #8}}) r = {@r, `chparents(o, p) ! ANY', parents(o)}; endfor return {r, `chparent(o, {#1}) ! ANY', `chparents(#7, {1}) ! ANY', `chparents(1, {}) ! ANY'};
set_task_perms(#4); o = create(#1); return {`create({#1, #8}) ! ANY', `chparents(o, {#1, #8}) ! ANY', `chparents(#8, {}) ! ANY', chparents(o, {})};
a = create(#1); b = create(#1); add_property(a, "x", 1, {#3, ""}); add_property(b, "X", 2, {#3, ""}); return {`create({a, b}) ! ANY', `chparents(create(#1), {a, b}) ! ANY'};
g = create(#1); add_property(g, "x", 1, {#3, "r"}); a = create(g); b = create(g); o = create({a, b}); b.x = 2; r = o.x; chparents(o, {b, a}); return {r, o.x};
$program(#1, "who", "return {#1};"); $program(#9, "who", "return {#9, @pass()};"); $program(#9, "only", "return 9;"); $program(#10, "only", "return {pass()};"); return {#10:who(), #10:only()};
a = create(#1); m = create({#8, #9}); o = create({a, m, #9}); k = create(m); recycle(m); return {parents(o), parents(k)};
r = {}; for o in ({#10, #8, #7, #-1, 1}) for v in ({"only", "who", "missing"}) r = {@r, `respond_to(o, v) ! ANY'}; endfor endfor set_task_perms(#4); return {r, respond_to(#10, "only"), respond_to(#10, "missing")};

// create()'s further arguments
$program(p = create(#1), "initialize", "$log = args;"); r = {}; for a in ({{#4}, {0}, {{1}}, {#4, 0, {2}}, {#4, {3}, 0}, {{4}, 1}, {0, #4}, {0, 0}, {{}, {}}, {"x"}, {#-1, 1}, {#7, 1}, {#7}}) $log = 0; r = {@r, `typeof(create(p, @a)) ! ANY', $log}; endfor return r;
p = create(#1); p.f = 1; q = create(#1); q.a = 1; set_task_perms(#4); return {`typeof(create(p, 1)) ! ANY', `typeof(create(q, 1)) ! ANY', `create(q) ! ANY', `q.a = 0 ! ANY'};
a = create(#1); b = create(#1); add_property(a, "x", 1, {#3, ""}); add_property(b, "x", 2, {#3, ""}); add_property(w = create(#1), "ownership_quota", 1, {#3, ""}); return {`create({a, b}, w) ! ANY', w.ownership_quota, `create({a, b}, w) ! ANY'};

// Anonymous objects
a = create(#8, 1); return {typeof(a), valid(a), tostr(a), toliteral(a), parent(a), parents(a), ancestors(a), children(a), descendants(a), isa(a, #1), isa(a, a), isa(#1, a), a.owner, a.location, a.contents, object_bytes(a), children(#8)};
a = create(#1, 1); return {`move(a, #2) ! ANY', `move(#8, a) ! ANY', `create(a) ! ANY', `chparent(#8, a) ! ANY', `set_player_flag(a, 1) ! ANY', `is_player(a) ! ANY', `renumber(a) ! ANY', `a.wizard = 1 ! ANY', `a.programmer = 1 ! ANY', a.name = "n", a.r = 1, chparents(a, {#8, #9}), parents(a)};
a = create(#1, 1); recycle(a); r = {valid(a), `a.name ! ANY', `a:who() ! ANY', isa(a, #1)}; for f in ({"recycle", "parent", "parents", "ancestors", "properties", "verbs", "object_bytes"}) r = {@r, `call_function(f, a) ! ANY'}; endfor return {r, `add_property(a, "x", 1, {#3, ""}) ! ANY', `add_verb(a, {#3, "", "v"}, {"this", "none", "this"}) ! ANY'};
a = create(#1, 1); return `{add_property(a, "x", 1, {#3, "r"}), a.x, a.x = 2, properties(a), set_property_info(a, "x", {#4, "", "y"}), property_info(a, "y"), object_bytes(a), delete_property(a, "y"), properties(a)} ! ANY';
a = create(#1, 1); return `{$program(a, "who", "return {typeof(this), callers()[1][2], pass()};"), a:who(), verbs(a), verb_info(a, 1), set_verb_args(a, 1, {"any", "at", "any"}), verb_args(a, 1), set_verb_info(a, 1, {#3, "x", "w*ho"}), verb_code(a, 1), respond_to(a, "w")[1] == a, delete_verb(a, 1), a:who()} ! ANY';
p = create(#1); add_property(p, "x", 1, {#3, "rc"}); a = create(p, #4, 1); a.x = 2; return {property_info(a, "x"), is_clear_property(a, "x"), clear_property(a, "x"), a.x, `set_property_info(a, "x", {#3, ""}) ! ANY'};

// Their recycling
$program(p = create(#1), "recycle", "$log = {@$log, {valid(this), `recycle(this) ! ANY'}};"); $log = {}; a = create(p, 1); return {recycle(a), valid(a), $log};
$program(p = create(#1), "recycle", "$log = {@$log, {typeof(this), player, caller}};"); $log = {}; add_property(#4, "ownership_quota", 3, {#3, ""}); $kept = create(p, #4, 1); return #4.ownership_quota;
$kept = 0; suspend(0); suspend(0); return {$log, #4.ownership_quota};
p = create(#1); add_property(p, "next", 0, {#3, ""}); $program(p, "recycle", "$log = {@$log, 1};"); $log = {}; a = create(p, 1); a.next = a; a = 0; run_gc(); suspend(0); suspend(0); return $log;
return mapkeys(gc_stats());
set_task_perms(#4); return {`run_gc() ! ANY', `gc_stats() ! ANY'};

// Changes to their ancestors
r = {}; for change in ({"add_property(p, \"n\", 1, {#3, \"\"})", "add_property(g, \"n\", 1, {#3, \"\"})", "add_property(g, \"x\", 1, {#3, \"\"})", "delete_property(g, \"x\")", "set_property_info(g, \"x\", {#4, \"r\", \"y\"})", "g.x = 2", "$program(p, \"v\")", "chparent(p, g)", "chparent(g, #8)", "chparent(g, p)", "recycle(p)", "recycle(g)", "renumber(p)", "renumber(g)"}) g = create(#1); p = create(g); add_property(g, "x", 1, {#3, ""}); a = create(p, 1); `eval(tostr("g = ", g, "; p = ", p, "; ", change, ";")) ! ANY'; r = {@r, valid(a)}; endfor return r;
$program(p = create(#1), "recycle", "$log = {1};"); $log = {}; #4.ownership_quota = 3; a = create(p, #4, 1); add_property(p, "x", 1, {#3, ""}); r = valid(a); a = 0; suspend(0); suspend(0); return {r, $log, #4.ownership_quota};
p = create(#1); a = create(p, 1); return `{add_property(a, "x", 1, {#3, ""}), add_property(p, "x", 2, {#3, ""}), valid(a)} ! ANY';
g = create(#1); add_property(g, "x", 1, {#3, ""}); p = create(#1); a = create(p, 1); b = create(p, 1); return `{chparent(p, g, {a}), valid(a), valid(b), a.x, chparents(p, {}, {a}), valid(a), chparents(p, {}, {}), valid(a)} ! ANY';
g = create(#1); add_property(g, "x", 1, {#3, ""}); p = create(#1, #4); a = create(p, 1); `add_property(a, "x", 1, {#3, ""}) ! ANY'; r = {`chparent(p, g, {a}) ! ANY', `chparent(p, #1, {a, a}) ! ANY', `chparent(p, #1, {create(#1, 1)}) ! ANY', `chparent(p, #1, {create(p)}) ! ANY', `chparent(p, #1, 1) ! ANY', valid(a)}; set_task_perms(#4); return {r, `chparent(p, #1, {}) ! ANY', `chparent(#-1, #1, {}) ! ANY'};

// This is last, since the servers number their objects differently after it.
// differs from stunt: a parent that is listed twice is always refused
return `parents(create({#8, #9, #9})) ! ANY';
