// How builtins count and check their arguments, and what stands in for a protected one.
return valid("x");
return parent(1);
return verbs({});
return create({});
return create(#1, 1);
return is_member(1, "x");
return suspend(0.0);
return abs();
return abs(1, 2);
return index(@{"a"});
return index(@{"a", 1});
return string_hash("a", 1);
return string_hash("a", "md5", 0, 0);
return eval("return 1;", 2);
return random(1, "x");
return create(#1, #3, "x");
return time(1);
return call_function("valid", "x");
return call_function("call_function", "parent", 1);
try call_function("no_such_builtin"); except e (ANY) return e[1..3]; endtry
set_task_perms(#4); return object_bytes(1);
set_task_perms(#4); return load_server_options(1);
// differs from lambdamoo: further arguments past the old server's last are mood's
return string_hash("a", "SHA1");
// differs from lambdamoo: further arguments past the old server's last are mood's
// differs from stunt: further arguments past the old server's last are mood's
return random(7, 7);

r = {}; for f in ({"valid", "create", "suspend", "listen", "eval", "index", "tostr", "max", "open_network_connection", "queued_tasks"}) r = {@r, function_info(f)}; endfor return r;
return function_info("STRING_HASH");
return function_info("no_such_builtin");

// raise(), eval(), pass() and callers().
try raise(E_PERM); except e (ANY) return e[1..3]; endtry
try raise({1}); except e (ANY) return e[1..3]; endtry
try raise(1.5, "why", {#1}); except e (ANY) return e; endtry
return {eval(""), eval("return;"), eval("return {this, caller, verb, args, player};")};
return eval("return callers(1);");
set_task_perms(#6); return eval("return 1;");
try pass(); except e (ANY) return e; endtry
// differs: a stack names the builtin that call_function() called
return call_function("eval", "return callers();");

// A protected builtin is for wizards, unless #0 has a verb in its place.
add_property($server_options, "protect_abs", 1, {#3, "r"}); set_task_perms(#4); return abs(-1);
load_server_options(); return abs(-1);
set_task_perms(#4); return abs(-1);
set_task_perms(#4); return abs("too", "many");
set_task_perms(#4); return call_function("abs", -1);
add_verb(#0, {#3, "rxd", "bf_abs"}, {"this", "none", "this"}); return set_verb_code(#0, "bf_abs", {"return {args, caller_perms(), `abs(@args) ! ANY', callers()[1][1..3]};"});
return abs(-1);
set_task_perms(#4); return {abs(), abs("x"), call_function("abs", -2)};
for f in ({"valid", "length", "typeof", "pass"}) add_property($server_options, "protect_" + f, "yes", {#3, "r"}); endfor load_server_options(); set_task_perms(#4); return {`valid(#1) ! ANY', `length({}) ! ANY', `typeof(1) ! ANY', `pass() ! ANY'};
$server_options.protect_abs = 0; load_server_options(); return abs(-1);
