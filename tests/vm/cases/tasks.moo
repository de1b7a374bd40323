--- the parent goes on before its fork
ch = channel_create(5);
fork (0) channel_send(ch, "child"); endfork
channel_send(ch, "parent");
return {channel_recv(ch)[2], channel_recv(ch)[2]};
=> {"parent", "child"}

--- due tasks start earliest first, and in order of forking on a tie
me = task_id();
for pair in ({{2, "d"}, {0.5, "b"}, {0.5, "c"}, {0, "a"}, {2, "e"}})
  fork (pair[1]) task_send(me, pair[2]); endfork
endfor
suspend(3);
return task_recv();
=> {"a", "b", "c", "d", "e"}

--- parent and child both see the child's id
fork t (0) return {t, task_id()}; endfork
return {wait_task(t)[2] == {t, t}, t > 0, t != task_id()};
=> {1, 1, 1}

--- a child has its own variables, ticks and task-local storage
x = {1};
set_task_local("parent's");
fork t (0) x[1] = 2; return {x, ticks_left() > 29990, ticks_left() <= 30000, task_local()}; endfork
return {wait_task(t)[2], x};
=> {{{2}, 1, 1, []}, {1}}

--- suspend waits for its time, below a second too
began = ftime();
suspend(0.25);
suspend(3600);
return ftime() - began;
=> 3600.25

--- suspend refuses a negative time
suspend(-0.1);
!! E_INVARG

--- an enormous delay never falls due
fork t (1.0e300) endfork
fork u (9223372036854775807) endfork
suspend(1000000);
return {valid_task(t), valid_task(u)};
=> {1, 1}

--- budgets follow $server_options at once
add_property($server_options, "bg_ticks", 500, {#3, "r"});
add_property($server_options, "bg_seconds", 9, {#3, "r"});
suspend(0);
return {ticks_left() in {498, 499, 500} > 0, seconds_left()};
=> {1, 9}

--- resume gives suspend its value, and the last resume wins
fork t (0) return suspend(); endfork
suspend(0);
resume(t, 1);
resume(t, 2);
return wait_task(t);
=> {"returned", 2}

--- resume with an error raises it
fork t (0) return `suspend(100) ! E_DIV => "raised"'; endfork
suspend(0);
resume(t, E_DIV);
return wait_task(t, 1);
=> {"returned", "raised"}

--- only a task in suspend() can be resumed
fork unbegun (10) endfork
fork receiving (0) task_recv(100); endfork
suspend(0);
return {`resume(unbegun) ! ANY', `resume(receiving) ! ANY', `resume(task_id()) ! ANY', `resume(1) ! ANY'};
=> {E_INVARG, E_INVARG, E_INVARG, E_INVARG}

--- a programmer cannot touch another's task
fork t (0) suspend(); endfork
suspend(0);
set_task_perms(#4);
return {`resume(t) ! ANY', `kill_task(t) ! ANY', `task_stack(t) ! ANY', `task_info(t) ! ANY',
        queued_tasks(), queued_tasks(0, 1), length(active_tasks()), valid_task(t)};
=> {E_PERM, E_PERM, E_PERM, E_PERM, {}, 0, 1, 1}

--- wizard's builtins refuse a programmer
set_task_perms(#4);
return {`task_local() ! ANY', `set_task_local(1) ! ANY', `finished_tasks() ! ANY', `threads() ! ANY',
        `commit() ! ANY', `rollback() ! ANY', `scheduler_stats() ! ANY'};
=> {E_PERM, E_PERM, E_PERM, E_PERM, E_PERM, E_PERM, E_PERM}

--- kill_task runs no finally block
me = task_id();
fork t (0) try suspend(); finally task_send(me, 1); endtry endfork
suspend(0);
kill_task(t);
suspend(1);
return {task_recv(), valid_task(t), `kill_task(t) ! ANY', told()};
=> {{}, 0, E_INVARG, {}}

--- a task can kill itself
kill_task(task_id());
!! killed

--- queued_tasks describes forks and suspended tasks, soonest first
fork idle (0)
  suspend();
endfork
fork late (20)
  x = 1;
endfork
suspend(0);
{first, second} = queued_tasks();
return {first[1] == late, first[2] - time(), first[3..9], second[1] == idle, second[2], second[8]};
=> {1, 20, {0, 30000, #3, #-1, "Input to EVAL", 5, #-1}, 1, 9223372036854775807, 2}

--- queued_tasks can show variables or only count
x = 7;
fork (1) return x; endfork
return {queued_tasks(1)[1][11]["x"], queued_tasks(0, 1), length(queued_tasks(1, 0)[1])};
=> {7, 1, 10}

--- task_stack shows a suspended task, but no fork that has yet to begin
fork t (0)
  eval("suspend();");
endfork
unbegun = `task_stack(t) ! ANY';
suspend(0);
stack = task_stack(t, 1);
return {unbegun, length(stack), stack[2][2], stack[3][6]};
=> {E_INVARG, 3, "eval", 2}

--- queue_info counts a programmer's tasks
fork (1) endfork
fork (1) endfork
wizards = {queue_info(), queue_info(#3)["num_bg_tasks"], queue_info(#4)};
set_task_perms(#4);
return {@wizards, queue_info(#3)};
=> {{#3}, 2, 0, 2}

--- queued_task_limit refuses forks and waits, and a programmer's own comes first
add_property($server_options, "queued_task_limit", 1, {#3, "r"});
fork (9) endfork
try fork (9) endfork except error (ANY) endtry
refused = {error[1], `suspend(0) ! ANY', `task_recv(1) ! ANY', commit(5)};
add_property(#3, "queued_task_limit", 2, {#3, "r"});
return {@refused, suspend(0)};
=> {E_QUOTA, E_QUOTA, E_QUOTA, 5, 0}

--- yin suspends only when ticks or seconds are short
yin();
kept = ticks_left() > 30000;
yin(0, 59999);
for_ticks = ticks_left() <= 30000;
spend(2.5);
yin();
return {kept, for_ticks, seconds_left(), `yin(0, 60000) ! ANY', `yin(0, 1, 5) ! ANY', `yin(-1) ! ANY'};
=> {1, 1, 3, E_INVARG, E_INVARG, E_INVARG}

--- task-local storage takes any key, and lasts through a restart
set_task_local("a", 1);
set_task_local({1, 2}, "list");
set_task_local([1 -> 2], "map");
set_task_local({1, 2}, "again");
restart_soon();
suspend(0);
return {task_local("A"), task_local({1, 2}), task_local([1 -> 2]), task_local()["a"],
        `task_local("b") ! ANY', `task_local({}) ! ANY'};
=> {1, "again", "map", 1, E_RANGE, E_RANGE}

--- keys need the storage to be a map
set_task_local(5);
return {task_local(), `task_local(1) ! ANY', `set_task_local(1, 2) ! ANY'};
=> {5, E_TYPE, E_TYPE}

--- an uncaught error is logged, and its traceback goes to the player
fork (0)
  1 / 0;
endfork
suspend(0);
return {told(), index(logged()[$], "Division by zero") > 0};
=> {{"#-1:Input to EVAL (this == #-1), line 2:  Division by zero", "(End of traceback)"}, 1}

--- a handler that returns true takes the place of the traceback
add_property(#0, "seen", 0, {#3, "r"});
add_verb(#0, {#3, "rxd", "handle_uncaught_error"}, {"this", "none", "this"});
set_verb_code(#0, "handle_uncaught_error", {"$seen = {@args[1..3], task_id()};", "return args[3];"});
fork t (0) raise(E_PERM, "No", 1); endfork
suspend(0);
quiet = {$seen == {E_PERM, "No", 1, t}, told()};
fork (0) raise(E_PERM, "No", 0); endfork
suspend(0);
return {quiet, length(told())};
=> {{1, {}}, 2}

--- a handler's own error is not handled again
add_verb(#0, {#3, "rxd", "handle_uncaught_exception"}, {"this", "none", "this"});
set_verb_code(#0, "handle_uncaught_exception", {"return {}[1];"});
fork (0) 1 / 0; endfork
suspend(0);
lines = told();
return {length(lines), lines[1]};
=> {4, "#0:handle_uncaught_exception (this == #0), line 1:  Range error"}

--- running out of ticks or seconds cannot be caught, and goes to its handler
add_property(#0, "seen", {}, {#3, "r"});
add_verb(#0, {#3, "rxd", "handle_task_timeout"}, {"this", "none", "this"});
set_verb_code(#0, "handle_task_timeout", {"$seen = {@$seen, args[1]};", "return 1;"});
fork a (0) try while (1) endwhile except (ANY) endtry endfork
fork b (0) while (1) spend(0.01); endwhile endfork
return {wait_task(a), wait_task(b), $seen, told()};
=> {{"aborted", "ticks"}, {"aborted", "seconds"}, {"ticks", "seconds"}, {}}

--- a lagging task is reported once, though its handler lags too
add_property($server_options, "task_lag_threshold", 0.5, {#3, "r"});
add_property(#0, "seen", {}, {#3, "r"});
add_verb(#0, {#3, "rxd", "handle_lagging_task"}, {"this", "none", "this"});
set_verb_code(#0, "handle_lagging_task", {"$seen = {@$seen, args[2]};", "spend(1);"});
fork (0) spend(0.25); endfork
fork (0) spend(0.75); endfork
suspend(5);
return $seen;
=> {0.75}

--- finished_tasks keeps the latest runs
add_property($server_options, "finished_tasks_limit", 2, {#3, "r"});
for span in ({0.25, 0.5, 0.75})
  fork (0) spend(span); endfork
endfor
suspend(1);
{a, b} = finished_tasks();
return {a["time"], b["time"], b["foreground"], b["suspended"], b["programmer"]};
=> {0.5, 0.75, 0, 0, #3}

--- a flood from one programmer does not starve another
me = task_id();
for i in [1..100]
  fork (0) spend(0.01); task_send(me, "flood"); endfork
endfor
add_property(#0, "began", 0, {#3, "rw"});
began = ftime();
eval("set_task_perms(#4); fork (0) $began = ftime(); endfork");
suspend(5);
return {length(task_recv()), $began - began < 0.025};
=> {100, 1}

--- forks and suspended tasks go on after a restart, each once and in order
me = task_id();
for i in [1..3]
  fork (10) task_send(me, i); endfork
endfor
fork (0) suspend(10); task_send(me, 4); endfork
fork (0) task_send(me, 0); endfork
suspend(0);
restart_soon(4);
began = time();
suspend(20);
return {task_recv(), time() - began};
=> {{0, 1, 2, 3, 4}, 20}

--- task_info describes a task, also after a restart
fork t (0)
  for i in [1..10] endfor
  spend(0.5);
  channel_recv(channel_create());
endfork
created = task_info(t)["state"];
suspend(0);
before = task_info(t);
restart_soon();
suspend(0);
info = task_info(t);
return {created, info == before, info["parent"] == task_id(), info["ticks"] > 10,
        info["waiting_for"] == tostr("channel_recv ", channels()[1]),
        mapdelete(mapdelete(mapdelete(info, "parent"), "ticks"), "waiting_for")};
=> {"created", 1, 1, 1, 1, ["forked_at" -> {#-1, "Input to EVAL", 1}, "kind" -> "forked",
  "owner" -> #3, "player" -> #3, "seconds" -> 0.5, "state" -> "waiting"]}

--- task_info describes the running task, and refuses an unknown one
info = task_info(task_id());
return {info["kind"], info["state"], info["parent"], info["forked_at"], `task_info(1) ! ANY'};
=> {"command", "running", 0, {}, E_INVARG}

--- active_tasks lists the running task and those that are ready
fork ready (0) endfork
fork (1) endfork
return active_tasks() == {{task_id(), #3, {"command", #-1, ""}}, {ready, #3, {"forked", #-1, ""}}};
=> 1

--- scheduler_stats counts tasks, endings and time by verb
add_verb(#0, {#3, "rxd", "slow"}, {"this", "none", "this"});
set_verb_code(#0, "slow", {"fork (0) spend(2); endfork"});
$slow();
fork (0) 1 / 0; endfork
fork (0) suspend(); endfork
fork t (50) endfork
fork (50) endfork
kill_task(t);
suspend(5);
stats = scheduler_stats();
top = stats["verbs"][1];
return {stats["tasks"], stats["forks"], stats["completions"], stats["aborts"]["error"],
        stats["aborts"]["killed"], stats["scheduling_delay"]["max"], top["verb"], top["seconds"]};
=> {["created" -> 1, "running" -> 1, "suspended" -> 1, "unreadable" -> 0, "waiting" -> 0],
  5, 1, 1, 1, 2.0, "slow", 2.0}

--- forks from one statement each keep their own object, verb name and permissions
base = create(#-1);
add_property(base, "seen", {}, {player, "rw"});
add_verb(base, {player, "xd", "a b"}, {"this", "none", "this"});
set_verb_code(base, "a", {"set_task_perms(args[1]);", "fork (0)",
  "args[2].seen = {@args[2].seen, {this, verb, task_perms()}};", "endfork"});
kid = create(base);
base:a(player, base);
base:a(player, base);
kid:a(player, base);
kid:b(player, base);
kid:b(kid, base);
while (length(base.seen) < 5)
  suspend(0);
endwhile
return {length(setremove(setremove(base.seen, {base, "a", player}), {base, "a", player})),
        ({kid, "a", player} in base.seen) > 0, ({kid, "b", player} in base.seen) > 0,
        ({kid, "b", kid} in base.seen) > 0};
=> {3, 1, 1, 1}
