--- channel_recv names an unknown channel
channel_recv(99);
!! E_INVARG Invalid argument: args[1] of channel_recv(): there is no channel 99

--- channel_send names an unknown channel
channel_send(99, 1);
!! E_INVARG Invalid argument: args[1] of channel_send(): there is no channel 99

--- channel_close names an unknown channel
channel_close(99);
!! E_INVARG Invalid argument: args[1] of channel_close(): there is no channel 99

--- cancel_task names an unknown task
cancel_task(7);
!! E_INVARG Invalid argument: args[1] of cancel_task(): there is no task 7

--- task_send names an unknown task
task_send(7, 1);
!! E_INVARG Invalid argument: args[1] of task_send(): there is no task 7

--- task_info names an unknown task
task_info(7);
!! E_INVARG Invalid argument: args[1] of task_info(): there is no task 7

--- wait_task names an unknown task
wait_task(7);
!! E_INVARG Invalid argument: args[1] of wait_task(): there is no task 7, and no outcome is kept for it

--- channel_create names a negative argument
channel_create(-1);
!! E_INVARG Invalid argument: args[1] of channel_create(): the capacity cannot be negative

--- timer_channel names a negative argument
timer_channel(-1);
!! E_INVARG Invalid argument: args[1] of timer_channel(): the time cannot be negative

--- channel_send names a negative argument
channel_send(channel_create(), 1, -1);
!! E_INVARG Invalid argument: args[3] of channel_send(): the timeout cannot be negative

--- channel_recv names a negative argument
channel_recv(channel_create(), -1);
!! E_INVARG Invalid argument: args[2] of channel_recv(): the timeout cannot be negative

--- wait_task names a negative argument
wait_task(task_id(), -1);
!! E_INVARG Invalid argument: args[2] of wait_task(): the timeout cannot be negative

--- task_recv names a negative argument
task_recv(-1);
!! E_INVARG Invalid argument: args[1] of task_recv(): the timeout cannot be negative

--- scope_wait names a negative argument
task_scope(); scope_wait(-1);
!! E_INVARG Invalid argument: args[1] of scope_wait(): the timeout cannot be negative

--- suspend_if_needed names a negative argument
suspend_if_needed(-1);
!! E_INVARG Invalid argument: args[1] of suspend_if_needed(): the number of ticks cannot be negative

--- a repeating timer needs an interval
timer_channel(0, 1);
!! E_INVARG Invalid argument: args[1] of timer_channel(): a timer that repeats needs at least a microsecond

--- a send to a timer says so
id = timer_channel(1);
try channel_send(id, 1); except e (ANY) return {e[1], strsub(e[2], tostr(id), "ID")}; endtry
=> {E_INVARG, "Invalid argument: args[1] of channel_send(): channel ID is a timer, which cannot be sent to"}

--- so does a select
id = timer_channel(1);
try task_select({{"recv", id}, {"send", id, 1}}); except e (ANY) return {e[1], strsub(e[2], tostr(id), "ID")}; endtry
=> {E_INVARG, "Invalid argument: case 2 of task_select(): channel ID is a timer, which cannot be sent to"}

--- another's channel is named
id = channel_create(); set_task_perms(#4);
try call_function("channel_recv", id); except e (ANY) return {e[1], strsub(e[2], tostr(id), "ID")}; endtry
=> {E_PERM, "Permission denied: args[1] of channel_recv(): channel ID belongs to another programmer"}

--- another's task cannot be joined
fork id (9) endfork set_task_perms(#4);
try wait_task(id); except e (ANY) return {e[1], strsub(e[2], tostr(id), "ID")}; endtry
=> {E_PERM, "Permission denied: args[1] of wait_task(): task ID belongs to another programmer"}

--- another's task cannot be cancelled
fork id (9) endfork set_task_perms(#4);
try cancel_task(id); except e (ANY) return {e[1], strsub(e[2], tostr(id), "ID")}; endtry
=> {E_PERM, "Permission denied: args[1] of cancel_task(): task ID is in another programmer's code"}

--- a select needs a case
task_select({});
!! E_INVARG Invalid argument: args[1] of task_select(): there must be at least one case

--- one case without its outer list is explained
task_select({"recv", channel_create()});
!! E_INVARG Invalid argument: case 1 of task_select(): it must be {"recv", channel}, {"send", channel, value} or {"task", id}, not "recv"

--- the select case {} is explained
c = channel_create();
task_select({{"recv", c}, {}});
!! E_INVARG Invalid argument: case 2 of task_select(): it must be {"recv", channel}, {"send", channel, value} or {"task", id}, not {}

--- the select case 5 is explained
c = channel_create();
task_select({{"recv", c}, 5});
!! E_INVARG Invalid argument: case 2 of task_select(): it must be {"recv", channel}, {"send", channel, value} or {"task", id}, not a value of type integer

--- the select case {"peek", c} is explained
c = channel_create();
task_select({{"recv", c}, {"peek", c}});
!! E_INVARG Invalid argument: case 2 of task_select(): it must begin with "recv", "send" or "task", not "peek"

--- the select case {"recv"} is explained
c = channel_create();
task_select({{"recv", c}, {"recv"}});
!! E_INVARG Invalid argument: case 2 of task_select(): it must have two items: {"recv", channel}

--- the select case {"task", 1, 2} is explained
c = channel_create();
task_select({{"recv", c}, {"task", 1, 2}});
!! E_INVARG Invalid argument: case 2 of task_select(): it must have two items: {"task", id}

--- the select case {"send", c} is explained
c = channel_create();
task_select({{"recv", c}, {"send", c}});
!! E_INVARG Invalid argument: case 2 of task_select(): it must have three items: {"send", channel, value}

--- the select case {"recv", "c"} is explained
c = channel_create();
task_select({{"recv", c}, {"recv", "c"}});
!! E_INVARG Invalid argument: case 2 of task_select(): the id must be an integer, not "c"

--- the select case {"recv", 99} is explained
c = channel_create();
task_select({{"recv", c}, {"recv", 99}});
!! E_INVARG Invalid argument: case 2 of task_select(): there is no channel 99

--- the option timeout -> "x" of task_select is explained
task_select({}, ["timeout" -> "x"]);
!! E_TYPE Invalid option "timeout" of task_select(): it must be a number of seconds

--- the option policy -> "luck" of task_select is explained
task_select({}, ["policy" -> "luck"]);
!! E_INVARG Invalid option "policy" of task_select(): it must be "priority" or "round_robin"

--- the option wait -> 1 of task_select is explained
task_select({}, ["wait" -> 1]);
!! E_INVARG Invalid option "wait" of task_select(): the options are "policy" and "timeout"

--- the option timeout -> -1 of task_scope is explained
task_scope(["timeout" -> -1]);
!! E_INVARG Invalid option "timeout" of task_scope(): it cannot be negative

--- the option max_ticks -> 1.0 of task_scope is explained
task_scope(["max_ticks" -> 1.0]);
!! E_TYPE Invalid option "max_ticks" of task_scope(): it must be an integer

--- the option ticks -> 1 of task_scope is explained
task_scope(["ticks" -> 1]);
!! E_INVARG Invalid option "ticks" of task_scope(): the options are "max_children", "max_ticks" and "timeout"

--- a wait names the limit on tasks
add_property($server_options, "queued_task_limit", 0, {#3, "r"});
task_recv(1);
!! E_QUOTA Resource limit exceeded: $server_options.queued_task_limit

--- a fork names its scope's limit
task_scope(["max_children" -> 0]);
fork (0) endfork
!! E_QUOTA Resource limit exceeded: the "max_children" of task_scope()

--- a fork names the world's limit on scopes
add_property($server_options, "max_scope_children", 0, {#3, "r"});
task_scope();
fork (0) endfork
!! E_QUOTA Resource limit exceeded: $server_options.max_scope_children

--- a builtin for wizards says so
set_task_perms(#4);
commit();
!! E_PERM Permission denied: only a wizard may call commit()

--- a missing key of the storage is explained
task_local("x");
!! E_RANGE Range error: args[1] of task_local(): the task's storage has no such key

--- what ToastStunt has keeps its plain messages
add_property($server_options, "queued_task_limit", 0, {#3, "r"});
set_task_perms(#4);
messages = {};
for code in ({"kill_task(7);", "resume(7);", "task_stack(7);", "suspend(-1);", "task_local();",
              "suspend(1);", "fork (0) endfork"})
  try eval(code); except e (ANY) messages = setadd(messages, e[2]); endtry
endfor
return messages;
=> {"Invalid argument", "Permission denied", "Resource limit exceeded"}
