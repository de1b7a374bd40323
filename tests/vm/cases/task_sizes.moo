--- a scope_wait that is too large raises E_QUOTA, at once or on waking, and forgets nothing
add_property($server_options, "max_list_value_bytes", 2000, {#3, "r"});
add_property($server_options, "max_concat_catchable", 1, {#3, "r"});
load_server_options();
s = "x"; for i in [1..9] s = s + s; endfor
task_scope();
for i in [1..4] fork t (1) return s; endfork endfor
errors = {`scope_wait() ! ANY', `scope_wait() ! ANY', `scope_wait(0) ! ANY'};
restart_soon();
suspend(0);
$server_options.max_list_value_bytes = 9000;
load_server_options();
return {errors, wait_task(t)[2] == s, length(scope_wait()), scope_wait()};
=> {{E_QUOTA, E_QUOTA, E_QUOTA}, 1, 4, {}}

--- unless that is catchable, it ends the task as if out of seconds
s = "x"; for i in [1..22] s = s + s; endfor
task_scope();
for i in [1..22] fork (0) return {s, s, s}; endfork endfor
suspend(1);
return `scope_wait() ! ANY';
!! seconds

--- so does an answer that is made while the task waits, after a restart too
add_property($server_options, "max_list_value_bytes", 2000, {#3, "r"});
load_server_options();
s = "x"; for i in [1..9] s = s + s; endfor
fork t (0) task_scope(); for i in [1..4] fork (1) return s; endfork endfor `scope_wait() ! ANY'; endfork
fork heavy (2) restart_soon(); return s + s + s + s; endfork
fork u (0) `wait_task(heavy) ! ANY'; endfork
return {wait_task(t), wait_task(u)};
=> {{"aborted", "seconds"}, {"aborted", "seconds"}}

--- a join that is too large raises E_QUOTA, early or late, and the outcome is kept
add_property($server_options, "max_list_value_bytes", 2000, {#3, "r"});
add_property($server_options, "max_concat_catchable", 1, {#3, "r"});
load_server_options();
s = "x"; for i in [1..9] s = s + s; endfor
fork t (1) return s + s + s + s; endfork
fork selector (0) return `task_select({{"task", t}}) ! ANY'; endfork
restart_soon();
errors = {`wait_task(t) ! ANY', `wait_task(t) ! ANY', `task_select({{"task", t}}) ! ANY',
          wait_task(selector)[2]};
$server_options.max_list_value_bytes = 9000;
load_server_options();
return {errors, length(wait_task(t)[2])};
=> {{E_QUOTA, E_QUOTA, E_QUOTA, E_QUOTA}, 2048}

--- joins, selects and messages are refused only past the limit, and never pass it
add_property($server_options, "max_list_value_bytes", 2000, {#3, "r"});
add_property($server_options, "max_concat_catchable", 1, {#3, "r"});
load_server_options();
s = "x"; for i in [1..9] s = s + s; endfor
s = s + s + s + s;
ch = channel_create(1);
sizes = [];
for n in [1830..2000]
  fork t (1) return s[1..n]; endfork
  fork early (0) return value_bytes(`task_select({{"task", t}}) ! E_QUOTA'); endfork
  joined = value_bytes(`wait_task(t) ! E_QUOTA');
  `channel_send(ch, s[1..n]) ! E_QUOTA';
  `task_send(task_id(), s[1..n]) ! E_QUOTA';
  now = {joined, wait_task(early)[2], value_bytes(`wait_task(t) ! E_QUOTA'),
         value_bytes(`task_select({{"task", t}}) ! E_QUOTA'),
         value_bytes(task_select({{"recv", ch}}, ["timeout" -> 0])), value_bytes(task_recv())};
  for size, index in (now)
    sizes[index] = max(size, `sizes[index] ! E_RANGE => 0');
  endfor
endfor
"The mail is lighter, because the arguments of task_send() are a list with a limit too.";
return mapvalues(sizes);
=> {2000, 2000, 2000, 2000, 2000, 1984}

--- after the limit is lowered, messages wait for it to rise, and mail comes in several lists
s = "x"; for i in [1..9] s = s + s; endfor
ch = channel_create(1);
rendezvous = channel_create();
big = s + s + s + s;
channel_send(ch, big);
fork sender (0) return channel_send(rendezvous, big); endfork
for message in ({s, s, s, s, s, big, 1}) task_send(task_id(), message); endfor
suspend(0);
add_property($server_options, "max_list_value_bytes", 2000, {#3, "r"});
add_property($server_options, "max_concat_catchable", 1, {#3, "r"});
load_server_options();
low = {`channel_recv(ch) ! ANY', `task_select({{"recv", rendezvous}}) ! ANY', length(task_recv()),
       length(task_recv(1)), `task_recv() ! ANY'};
restart_soon();
suspend(0);
$server_options.max_list_value_bytes = 9000;
load_server_options();
return {low, channel_recv(ch)[2] == big, channel_recv(rendezvous)[2] == big, wait_task(sender)[2],
        task_recv() == {big, 1}};
=> {{E_QUOTA, E_QUOTA, 3, 2, E_QUOTA}, 1, 1, {"sent"}, 1}

--- the older servers' listings ignore a lowered limit, and the others obey it
add_property($server_options, "max_list_value_bytes", 2000, {#3, "r"});
add_property($server_options, "max_concat_catchable", 1, {#3, "r"});
load_server_options();
s = "x"; for i in [1..9] s = s + s; endfor
for i in [1..200] fork t (0) suspend(); endfork channel_create(); endfor
refused = {`active_tasks() ! ANY', `channels() ! ANY'};
s = s + s + s + s;
fork t (0) suspend(); endfork
suspend(0);
return {refused, length(queued_tasks(1)), value_bytes(task_stack(t, 1, 1)) > 2000,
        value_bytes(finished_tasks()) > 2000};
=> {{E_QUOTA, E_QUOTA}, 201, 1, 1}

--- they stop at the default limit
add_property($server_options, "max_concat_catchable", 1, {#3, "r"});
load_server_options();
a = "x"; for i in [1..24] a = a + a; endfor
for i in [1..4] fork (9) endfork endfor
many = `queued_tasks(1) ! ANY';
b = c = d = a;
fork t (0) suspend(); endfork
suspend(0);
return {many, `task_stack(t, 1, 1) ! ANY', length(task_stack(t)), length(queued_tasks())};
=> {E_QUOTA, E_QUOTA, 1, 5}

--- a deadlock's error lists as many tasks as one list can hold
add_property($server_options, "max_list_value_bytes", 2000, {#3, "r"});
add_property($server_options, "max_concat_catchable", 1, {#3, "r"});
load_server_options();
t = task_id();
for i in [1..50]
  earlier = t;
  fork t (0) wait_task(earlier); endfork
endfor
suspend(1);
try wait_task(t); except error (E_INVARG) endtry
return {length(error[3]) > 10, value_bytes(error[3]) <= 2000};
=> {1, 1}

--- the pairs of task-local storage are a list like any other
add_property($server_options, "max_list_value_bytes", 2000, {#3, "r"});
add_property($server_options, "max_concat_catchable", 1, {#3, "r"});
load_server_options();
s = "x"; for i in [1..9] s = s + s; endfor
for i in [1..3] set_task_local({i}, s); endfor
return {`set_task_local({4}, s) ! ANY', length(task_local("(compound keys)"))};
=> {E_QUOTA, 3}
