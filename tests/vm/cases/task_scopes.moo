--- scope_wait gives each child's outcome in fork order, grandchildren too
task_scope();
fork a (3) return "slow"; endfork
fork b (1) fork (5) return "grandchild"; endfork 1 / 0; endfork
rows = scope_wait();
return {rows[1][1] == a, rows[2][1] == b, rows[1][2], rows[2][2][1], rows[3][2], scope_wait()};
=> {1, 1, {"returned", "slow"}, "error", {"returned", "grandchild"}, {}}

--- scope_wait that times out says who is unfinished, and forgets nobody
task_scope();
fork (1) return 1; endfork
fork (9) return 2; endfork
return {slice(scope_wait(0), 2), slice(scope_wait(2), 2), slice(scope_wait(), 2)};
=> {{{"timeout"}, {"timeout"}}, {{"returned", 1}, {"timeout"}}, {{"returned", 1}, {"returned", 2}}}

--- scope_cancel cancels in fork order, and leaves the scope open
me = task_id();
task_scope();
for i in [1..3]
  fork (3 - i) try suspend(); finally suspend(0); task_send(me, i); endtry endfork
endfor
suspend(5);
scope_cancel();
fork (1) return "later"; endfork
return {slice(scope_wait(), 2)[3..4], task_recv()};
=> {{{"aborted", "cancelled"}, {"returned", "later"}}, {1, 2, 3}}

--- a verb's exit cancels its forks and theirs, however it comes
me = task_id();
body = "task_scope(); fork (0) fork (0) try suspend(); finally task_send(ME, 1); endtry endfork suspend(); endfork fork (99) endfork suspend(1);";
counts = {};
for exit in ({"return;", "raise(E_PERM);", "while (1) endwhile", "kill_task(task_id());", "suspend();"})
  fork t (0) eval(strsub(body, "ME", tostr(me), 1) + exit); suspend(); endfork
  suspend(2);
  exit == "suspend();" && kill_task(t);
  suspend(1);
  `kill_task(t) ! E_INVARG';
  counts = {@counts, {length(task_recv()), length(queued_tasks())}};
endfor
return {counts, scheduler_stats()["queues"]["scopes"]};
=> {{{1, 0}, {1, 0}, {1, 0}, {1, 0}, {1, 0}}, 0}

--- a child that waits again after its scope has ended is killed
t = eval("task_scope(); fork t (0) `suspend() ! ANY'; #2.name = \"caught\"; suspend(0); #2.name = \"survived\"; endfork suspend(0); return t;")[2];
return {wait_task(t), #2.name};
=> {{"aborted", "killed"}, "caught"}

--- nothing that a cancelled child makes outlives the scope
eval("task_scope(); fork (0) `suspend() ! ANY'; channel_create(); fork (0) #2.name = \"escaped\"; endfork endfork suspend(0);");
suspend(1);
return {#2.name, channels(), queued_tasks()};
=> {"Room", {}, {}}

--- forks from before the scope and after it are free
fork before (5) return 1; endfork
eval("task_scope();");
fork after (5) return 2; endfork
return {wait_task(before), wait_task(after)};
=> {{"returned", 1}, {"returned", 2}}

--- a scope's channels end with it, waking outsiders
fork t (0) task_scope(); channel_create(); channel_send(channel_create(1), "dropped"); timer_channel(9, 1); suspend(5); endfork
suspend(0);
{empty, full, timer} = channels();
return {channel_recv(empty), channel_recv(full), channel_recv(timer), channels()};
=> {{"closed"}, {"closed"}, {"closed"}, {}}

--- an inner scope ends without touching the outer
task_scope();
fork outer (5) return "outer"; endfork
inner = eval("task_scope(); fork t (5) endfork return t;")[2];
return {wait_task(inner), slice(scope_wait(), 2)};
=> {{"aborted", "cancelled"}, {{"returned", "outer"}}}

--- max_children counts live descendants, inner scopes' too
task_scope(["max_children" -> 2]);
fork (1) endfork
fork t (0) task_scope(); try fork (0) endfork except error (ANY) return error[1]; endtry endfork
refused = wait_task(t)[2];
fork (0) endfork
return {refused, length(scope_wait())};
=> {E_QUOTA, 3}

--- max_ticks is shared by the children
task_scope(["max_ticks" -> 2500]);
for i in [1..4]
  fork (0) for j in [1..1000] endfor return i; endfork
endfor
return slice(scope_wait(), 2);
=> {{"returned", 1}, {"returned", 2}, {"aborted", "ticks"}, {"aborted", "ticks"}}

--- a scope's timeout cancels its children, and those forked later
began = time();
task_scope(["timeout" -> 5]);
fork (1) return 1; endfork
fork (0) suspend(); endfork
first = slice(scope_wait(), 2);
fork (0) return 3; endfork
return {first, time() - began, slice(scope_wait(), 2)};
=> {{{"returned", 1}, {"aborted", "cancelled"}}, 5, {{"aborted", "cancelled"}}}

--- an outer scope's timeout reaches the inner one
task_scope(["timeout" -> 5]);
return eval("task_scope(); fork (0) suspend(); endfork return scope_wait()[1][2];")[2];
=> {"aborted", "cancelled"}

--- a scope keeps its children, outcomes, timeout and verb through a restart
fork t (0)
  task_scope(["timeout" -> 50]);
  fork (1) return 1; endfork
  fork (20) return 2; endfork
  fork (99) return 3; endfork
  inner = eval("task_scope(); fork t (99) endfork suspend(10); return t;")[2];
  return {valid_task(inner), slice(scope_wait(), 2)};
endfork
suspend(5);
restart_soon();
return wait_task(t)[2];
=> {0, {{"returned", 1}, {"returned", 2}, {"aborted", "cancelled"}}}

--- only the task that opened a scope can wait for it or cancel it
before = `scope_wait() ! ANY';
task_scope();
fork t (0) return {`scope_wait() ! ANY', `scope_cancel() ! ANY'}; endfork
return {before, wait_task(t)[2], `scope_wait(-1) ! ANY'};
=> {E_INVARG, {E_INVARG, E_INVARG}, E_INVARG}

--- task_scope refuses bad options
errors = {};
for options in ({["timeout" -> "x"], ["max_ticks" -> 1.0], ["max_children" -> -1], [1 -> 1]})
  errors = {@errors, `task_scope(options) ! ANY'};
endfor
return errors;
=> {E_TYPE, E_TYPE, E_INVARG, E_INVARG}

--- the depth of scopes and the number of their children are bounded
add_property($server_options, "max_scope_depth", 1, {#3, "r"});
add_property($server_options, "max_scope_children", 1, {#3, "r"});
task_scope();
fork (0) return 1; endfork
try fork (0) endfork except error (ANY) endtry
suspend(1);
fork (0) return 2; endfork
return {`task_scope() ! ANY', error[1], slice(scope_wait(), 2)};
=> {E_QUOTA, E_QUOTA, {{"returned", 2}}}

--- a programmer's scope does not take what a wizard's verb forks or makes
add_verb(#0, {#3, "rxd", "chore"}, {"this", "none", "this"});
set_verb_code(#0, "chore", {"fork t (5) return 1; endfork", "return {t, channel_create()};"});
{t, ch} = eval("set_task_perms(#4); task_scope([\"max_children\" -> 0]); return $chore();")[2];
return {wait_task(t), channel_recv(ch, 0)};
=> {{"returned", 1}, {"timeout"}}

--- a wizard's scope takes a programmer's forks, and is not theirs to wait for or cancel
task_scope();
refused = eval("set_task_perms(#4); fork (1) endfork return {`scope_wait() ! ANY', `scope_cancel() ! ANY'};");
restart_soon();
return {refused[2], slice(scope_wait(), 2)};
=> {{E_PERM, E_PERM}, {{"returned", 0}}}

--- a scope with its most children cancels them all, again and again, and a rollback revives them
add_property($server_options, "bg_ticks", 1000000, {#3, "r"});
fork owner (0)
  task_scope();
  for i in [1..10000] fork (i % 2 * 99) suspend(); endfork endfor
  suspend(5);
  for i in [1..20] scope_cancel(); endfor
  rows = scope_wait();
  return {length(rows), rows[1][2], rows[$][2]};
endfork
fork (1) kill_task(owner); rollback(); endfork
suspend(2);
return {queued_tasks(0, 1), wait_task(owner)[2], queued_tasks()};
=> {10001, {10000, {"aborted", "cancelled"}, {"aborted", "cancelled"}}, {}}
