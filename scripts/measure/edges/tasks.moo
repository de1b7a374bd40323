// Forking, suspending, killing and listing tasks, and their limits.

return {typeof(task_id()), task_id() > 0, task_id() == toint(tostr(task_id()))};
return {(ticks_left() + 500) / 1000, seconds_left() > 3};
suspend(0); return {(ticks_left() + 500) / 1000, seconds_left() > 1, seconds_left() <= 3};
add_property($server_options, "bg_ticks", 5, {player, "r"}); suspend(0); return (ticks_left() + 25) / 50;
$server_options.bg_ticks = "many"; suspend(0); return (ticks_left() + 500) / 1000;
$server_options.bg_ticks = 99000; suspend(0); r = (ticks_left() + 500) / 1000; fork t (60) endfork c = queued_tasks()[1][4]; kill_task(t); delete_property($server_options, "bg_ticks"); return {r, c};
add_property($server_options, "bg_seconds", -4, {player, "r"}); suspend(0); r = seconds_left(); delete_property($server_options, "bg_seconds"); return r <= 1;
add_verb(#1, {player, "rxd", "depth"}, {"this", "none", "this"}); return set_verb_code(#1, "depth", {"return `this:depth() ! E_MAXREC => length(callers())';"});
return #1:depth();
return add_property($server_options, "max_stack_depth", 10, {player, "r"});
return #1:depth();
return $server_options.max_stack_depth = 70;
return #1:depth();

return suspend(0);
return suspend(-1);
return queued_tasks();
fork t (60) endfork q = queued_tasks()[1]; kill_task(t); return {length(q), q[1] == t, q[3..9], typeof(q[10])};
b = time(); fork t (60) endfork q = queued_tasks()[1][2]; a = time(); kill_task(t); return q >= b + 60 && q <= a + 60;
fork t (0) suspend(); endfork suspend(1); q = queued_tasks()[1]; kill_task(t); return q[2..9];
// differs from stunt: a delay that ends past the greatest integer waits, and is not over at once
// not for toaststunt
fork t (0) suspend(2147483647); endfork suspend(1); q = queued_tasks()[1]; kill_task(t); return q[2];
// not for toaststunt
fork t (0) read(player); endfork suspend(1); q = queued_tasks()[1]; r = {queue_info(player), `resume(t) ! ANY', task_stack(t)}; kill_task(t); return {q[2..9], r};
fork a (90) endfork fork b (30) endfork fork c (90) endfork r = {}; for q in (queued_tasks()) r = {@r, q[1] in {a, b, c}}; kill_task(q[1]); endfor return r;
fork t (60) endfork set_task_perms(#4); fork u (60) endfork r = {length(queued_tasks()), queued_tasks()[1][5], `kill_task(t) ! ANY'}; kill_task(u); return r;
return kill_task(queued_tasks()[1][1]);

return queue_info();
// not for toaststunt
return {queue_info(player), queue_info(#4), queue_info(#-1), queue_info(#99)};
// not for toaststunt
fork a (60) endfork fork b (60) endfork r = queue_info(player); kill_task(a); kill_task(b); return {r, queue_info(player)};
set_task_perms(#4); fork t (60) endfork r = {queue_info(#4), queue_info(#3), length(queue_info()), #4 in queue_info() > 0}; kill_task(t); return r;
// differs: queue_info() lists players by number
set_task_perms(#4); fork t (60) endfork r = queue_info(); kill_task(t); return r;

return kill_task(0);
return kill_task(-1);
fork (0) notify(player, "before"); kill_task(task_id()); notify(player, "after"); endfork suspend(1); return 0;
fork t (0) try suspend(); finally notify(player, "finally"); endtry endfork suspend(1); return {kill_task(t), `kill_task(t) ! ANY'};

return resume(0);
return resume(task_id());
fork t (60) endfork r = `resume(t) ! ANY'; kill_task(t); return r;
me = task_id(); fork (0) resume(me); endfork return suspend();
me = task_id(); fork (0) resume(me, {1}); resume(me, {2}); endfork return suspend(60);
me = task_id(); fork (0) resume(me, E_DIV); endfork return suspend();
me = task_id(); fork (0) resume(me, E_NONE); endfork return suspend();
me = task_id(); fork (0) b = time(); resume(me); q = queued_tasks()[1][2]; resume(me, q >= b && q <= time()); endfork return suspend();
me = task_id(); fork (0) set_task_perms(#4); `resume(me) ! E_PERM'; endfork fork (1) resume(me, "by a wizard"); endfork return suspend();

return task_stack(0);
return task_stack(task_id());
fork t (60) endfork r = `task_stack(t) ! ANY'; kill_task(t); return r;
me = task_id(); fork (0) resume(me, {task_stack(me), task_stack(me, 1), task_stack(me, "")}); endfork return suspend();
fork t (0) suspend(2); endfork suspend(1); set_task_perms(#4); return task_stack(t);
suspend(2); return add_property(#4, "queued_task_limit", 1, {player, "r"});
set_task_perms(#4); fork t (60) endfork r = {`suspend(0) ! ANY'}; try fork (0) endfork except e (ANY) r = {@r, e[1..3]}; endtry kill_task(t); return {r, suspend(0)};
#4.queued_task_limit = -1; add_property($server_options, "queued_task_limit", 0, {player, "r"}); set_task_perms(#4); return suspend(0);
#4.queued_task_limit = "none"; set_task_perms(#4); return suspend(0);
#4.queued_task_limit = 2; set_task_perms(#4); return suspend(0);
force_input(player, "a reader counts toward no limit"); return {`suspend(0) ! ANY', read()};
