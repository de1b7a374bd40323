--- a select with a timer as its timeout can run for ever, at any rate and with any timeout
c = channel_create(1);
most = 0;
for pace in ({{30, 1}, {30, 0}, {1000000000, 1}, {0, 0}})
  {timeout, delay} = pace;
  for round in [1..10100]
    channel_send(c, round);
    task_select({{"recv", c}, {"recv", timer_channel(timeout)}});
    most = max(most, length(channels()));
    suspend(delay);
  endfor
endfor
return most < 100;
=> 1

--- so can one that waits, and whose timer is in a variable, through restarts
c = channel_create();
fork sender (0) while (1) suspend(1); channel_send(c, 0); endwhile endfork
most = 0;
for round in [1..1000]
  timer = timer_channel(86400);
  task_select({{"recv", c}, {"recv", timer}});
  most = max(most, length(channels()));
  round % 50 == 25 && restart_soon();
endfor
kill_task(sender);
return most < 100;
=> 1

--- so can one in a scope, and one whose programmer has room for only a few channels
add_property($server_options, "max_channels", 3, {#3, "r"});
task_scope();
c = channel_create();
for round in [1..100]
  task_select({{"recv", c}, {"recv", timer_channel(30)}}, ["timeout" -> 1]);
endfor
return length(channels()) <= 3;
=> 1

--- a timer that lost a select gives its beat however late, wherever its id was kept
add_verb(#0, {#3, "rxd", "lost"}, {"this", "none", "this"});
set_verb_code(#0, "lost", {"t = timer_channel(5);", "task_select({{\"recv\", t}}, [\"timeout\" -> 0]);", "return t;"});
add_verb(#0, {#3, "rxd", "churn"}, {"this", "none", "this"});
set_verb_code(#0, "churn", {"for i in [1..500] $lost(); suspend(1); endfor"});
began = ftime();
variable = $lost();
add_property(#1, "kept", {{[1 -> $lost()]}, [$lost() -> 1]}, {#3, "r"});
anon = create(#1, 1);
anon.kept = $lost();
add_property(#0, ":kept", 0, {#3, "rw"});
add_verb(#0, {#3, "rxd", "waif"}, {"this", "none", "this"});
set_verb_code(#0, "waif", {"return new_waif();"});
waif = $waif();
waif.kept = $lost();
set_task_local($lost());
task_send(task_id(), $lost());
buffer = channel_create(1);
channel_send(buffer, $lost());
meeting = channel_create();
fork (0) channel_send(meeting, $lost()); endfork
fork ended (0) return $lost(); endfork
fork failed (0) raise(E_INVARG, "", $lost()); endfork
id = $lost();
fork unborn (1000) return id; endfork
id = 0;
task_scope();
fork (0) return eval("return $lost();")[2]; endfork
$churn();
restart_soon();
$churn();
timers = {variable, #1.kept[1][1][1], mapkeys(#1.kept[2])[1], anon.kept, waif.kept, task_local(),
          task_recv()[1], channel_recv(buffer)[2], channel_recv(meeting)[2], wait_task(ended)[2],
          wait_task(failed)[2][3], wait_task(unborn)[2], scope_wait()[1][2][2]};
answers = {};
for timer in (timers)
  answers = setadd(answers, {channel_recv(timer, 0) == {"value", began + 5.0}, channel_recv(timer, 0)});
endfor
return {answers, length(channels()) < 100};
=> {{{1, {"closed"}}}, 1}

--- a timer that is waited on, or has never been, goes on though nothing holds its id
fork waiter (0) return channel_recv(timer_channel(1000))[1]; endfork
text = tostr(timer_channel(1));
for round in [1..500]
  channel_recv(timer_channel(30), 1);
endfor
return {wait_task(waiter)[2], channel_recv(toint(text), 0)[1], length(channels()) < 100};
=> {"value", "value", 1}

--- the repeating timers of killed tasks end
for round in [1..500]
  fork t (0) beats = timer_channel(1, 1); while (1) channel_recv(beats); endwhile endfork
  suspend(3);
  kill_task(t);
endfor
return length(channels()) < 100;
=> 1

--- at the limit, dropped timers that are due and dropped channels that are closed make room
add_property($server_options, "max_channels", 5, {#3, "r"});
kept = timer_channel(0);
for round in [1..50]
  timer_channel(1);
  reply = channel_create(1);
  channel_send(reply, "late");
  channel_close(reply);
  suspend(2);
endfor
return {channel_recv(kept)[1], channel_recv(reply)};
=> {"value", {"value", "late"}}

--- the limit still binds open channels, timers that are not due, and timers that are kept
add_property($server_options, "max_channels", 3, {#3, "r"});
channel_create();
timer_channel(100);
kept = timer_channel(0);
return {`channel_create() ! ANY', `timer_channel(1) ! ANY', length(channels())};
=> {E_QUOTA, E_QUOTA, 3}

--- a rollback brings back a timer together with the property that held its id
add_property(#0, "timer", timer_channel(5), {#3, "r"});
fork (0) channel_recv($timer, 1); endfork
fork t (2)
  $timer = 0;
  for i in [1..200] timer_channel(1); endfor
  rollback();
endfork
wait_task(t);
restart_soon();
suspend(0);
return {channels() == {$timer}, channel_recv($timer)[1]};
=> {1, "value"}

--- a list that shares its parts does not make the search endless
add_property($server_options, "max_list_value_bytes", 2000000000, {#3, "r"});
load_server_options();
timer = timer_channel(5);
channel_recv(timer, 1);
shared = {timer};
timer = 0;
for level in [1..24] shared = {shared, shared}; endfor
for round in [1..5000] channel_recv(timer_channel(30), 0.001); endfor
for level in [0..24] shared = shared[1]; endfor
return channel_recv(shared)[1];
=> "value"
