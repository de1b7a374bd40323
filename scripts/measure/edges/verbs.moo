// The builtins of verbs. #7 is recycled. #8 is the programmer's child of #9, which is the wizard's,
// and defines a verb for each set of permissions.
recycle(create(#1)); create(#1, #4); create(#1); chparent(#8, #9); r = {}; for p in ({"", "r", "w", "rwxd"}) r = {@r, add_verb(#9, {#3, p, "v" + p}, {"this", "none", "this"})}; endfor return r;

// Reading
r = {}; for o in ({#0, #8, #9, #7, #99, #-1}) r = {@r, `verbs(o) ! ANY'}; endfor return r;
set_task_perms(#4); r = {}; for o in ({#0, #8, #9, #7}) r = {@r, `verbs(o) ! ANY'}; endfor return r;
r = {}; for f in ({"verb_info", "verb_args", "verb_code"}) for o in ({#9, #8, #7, "x"}) for d in ({1, 4, 5, 0, -1, "VR", "1", "", 1.0, #1, {}}) r = {@r, `call_function(f, o, d) ! ANY'}; endfor endfor endfor return r;
set_task_perms(#4); r = {}; for f in ({"verb_info", "verb_args", "verb_code"}) for d in ({"v", "vr", "vw", "missing"}) r = {@r, `call_function(f, #9, d) ! ANY'}; endfor endfor return r;
set_task_perms(#4); r = {}; for o in ({#9, #7}) for d in ({"v", "vr", "missing", 0, 1.0}) r = {@r, `typeof(disassemble(o, d)) ! ANY'}; endfor endfor return r;
return {`verbs("x") ! ANY', `add_verb("x", {#3, "", "v"}, {"this", "none", "this"}) ! ANY', `add_verb("x", {#7, "", "v"}, {"this", "none", "this"}) ! ANY', `delete_verb("x", 1) ! ANY', `delete_verb("x", 0) ! ANY', `set_verb_info("x", 0, {}) ! ANY', `set_verb_args("x", 1, {}) ! ANY', `set_verb_code("x", 0, {}) ! ANY'};

// Names
o = create(#1); for n in ({"l*ook  peer", "get*", "  a*b*c", "*"}) add_verb(o, {#3, "", n}, {"this", "none", "this"}); endfor r = {}; for d in ({"l", "LOO", "looks", "peer", "l*ook", "get", "getaway", "ab", "", "look peer"}) r = {@r, verb_info(o, d)[3]}; endfor return r;
o = create(#1); add_verb(o, {#3, "", "a b"}, {"this", "none", "this"}); return {`verb_info(o, verbs(o)[1]) ! ANY', `verb_info(o, "a " + "b") ! ANY'};
add_property($server_options, "support_numeric_verbname_strings", 1, {#3, "r"}); load_server_options(); r = {}; for d in ({"0", "1", "+1", "01", " 1", "1 ", "-1", "9", ""}) r = {@r, `verb_info(#9, d)[3] ! ANY'}; endfor delete_property($server_options, "support_numeric_verbname_strings"); load_server_options(); return r;

// add_verb()
r = {}; for info in ({{}, {#3, ""}, {3, "", "v"}, {#3, 1, "v"}, {#3, "", 1}, {#7, "", "v"}, {#-1, "", "v"}, {#3, "c", "v"}, {#3, "", ""}, {#3, "", "  "}}) r = {@r, `add_verb(#8, info, {"this", "none", "this"}) ! ANY', `add_verb(#7, info, {}) ! ANY'}; endfor return r;
r = {}; for a in ({{}, {"this", "none"}, {"this", 1, "this"}, {"that", "none", "this"}, {"this", "nowhere", "this"}, {"this", "none", ""}}) r = {@r, `add_verb(#8, {#3, "", "v"}, a) ! ANY', `add_verb(#7, {#3, "", "v"}, a) ! ANY'}; endfor return r;
set_task_perms(#4); a = {"ANY", "Any", "None"}; return {`add_verb(#9, {#4, "", "v"}, a) ! ANY', `add_verb(#8, {#3, "", "v"}, a) ! ANY', `add_verb(#7, {#3, "", "v"}, a) ! ANY', add_verb(#8, {#4, "DxRr", " mine "}, a), verb_info(#8, 1), verb_args(#8, 1), verb_code(#8, 1)};
o = create(#1, #6); set_task_perms(#6); return {add_verb(o, {#6, "", "v"}, {"this", "none", "this"}), `set_verb_code(o, 1, {}) ! ANY', verb_code(o, 1)};

// set_verb_info() and set_verb_args()
r = {}; for o in ({#9, #7}) for d in ({1, 0, "missing", 1.0}) for info in ({{}, {#7, "", "v"}, {#3, "q", "v"}, {#3, "", "v"}}) r = {@r, `set_verb_info(o, d, info) ! ANY'}; endfor endfor endfor return r;
r = {}; for o in ({#9, #7}) for d in ({1, 0, "missing", 1.0}) for a in ({{}, {"x", "none", "any"}, {"any", "none", "any"}}) r = {@r, `set_verb_args(o, d, a) ! ANY'}; endfor endfor endfor return r;
set_task_perms(#4); a = {"any", "any", "any"}; return {`set_verb_info(#9, "v", {#3, "", "v"}) ! ANY', `set_verb_info(#9, "vw", {#4, "w", "vw"}) ! ANY', `set_verb_info(#9, "vw", {#3, "w", "vw"}) ! ANY', `set_verb_info(#8, 1, {#3, "", "mine"}) ! ANY', `set_verb_args(#9, "vr", a) ! ANY', `set_verb_args(#9, "vw", a) ! ANY'};
r = {}; for p in ({"with", "USING", "with/using", "to/nonsense", "in front of", "in  front  of", " on ", "on top", "off of", "from inside", "out", "with it", "0", "14", "15", "-1", "", "/"}) r = {@r, `set_verb_args(#8, 1, {"this", p, "this"}) ! ANY' || verb_args(#8, 1)[2]}; endfor return r;

// set_verb_code() and verb_code()
r = {}; for o in ({#9, #7}) for d in ({1, 0, "missing", 1.0}) for code in ({{}, {1}, {"return", {}}, {"return"}}) r = {@r, `set_verb_code(o, d, code) ! ANY'}; endfor endfor endfor return r;
set_task_perms(#4); return {`set_verb_code(#9, "vr", {}) ! ANY', `set_verb_code(#9, "vr", {"("}) ! ANY', set_verb_code(#9, "vw", {"return 1;"})};
set_verb_code(#8, 1, {"return 1;"}); return {set_verb_code(#8, 1, {"return 2;", "if"}), verb_code(#8, 1), set_verb_code(#8, 1, {"no_such_builtin();"}), verb_code(#8, 1)};
set_verb_code(#8, 1, {"if (1) x = 1 + 2 *", "3; /* gone */ \"kept\"; endif"}); return {verb_code(#8, 1), verb_code(#8, 1, 1), verb_code(#8, 1, 0, 0), verb_code(#8, 1, "yes", {})};
o = create(#1); add_verb(o, {#3, "xd", "v"}, {"this", "none", "this"}); r = o:v(); set_verb_code(o, 1, {"set_verb_code(this, 1, {\"return 2;\"});", "return 1;"}); return {r, o:v(), o:v()};

// delete_verb()
set_task_perms(#4); r = {}; for o in ({#9, #7, #8}) for d in ({"vw", 0, 9, 1.0, "mine"}) r = {@r, `delete_verb(o, d) ! ANY'}; endfor endfor return r;
o = create(#1); for n in ({"a", "b", "a", "c"}) add_verb(o, {#3, "", n}, {"this", "none", "this"}); endfor delete_verb(o, "a"); delete_verb(o, 3); return verbs(o);
o = create(#1); add_verb(o, {#3, "xd", "v"}, {"this", "none", "this"}); set_verb_code(o, 1, {"delete_verb(this, 1);", "return verbs(this);"}); return {o:v(), `o:v() ! ANY'};

// The cache of verbs
s = verb_cache_stats(); return {length(s), length(s[5]), log_cache_stats()};
set_task_perms(#4); return {`verb_cache_stats() ! ANY', `log_cache_stats() ! ANY'};
