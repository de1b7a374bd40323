// The builtins of connections, tasks and the process that Stunt has and LambdaMOO lacks.

// not for toaststunt
return {typeof(process_id()), process_id() > 0};
// not for toaststunt
set_task_perms(#4); return process_id() > 0;
return getenv("NO SUCH VARIABLE");
return {getenv(""), typeof(getenv("PATH"))};
set_task_perms(#4); return getenv("PATH");

return task_local();
return {set_task_local({1}), task_local(), suspend(0), task_local()};
set_task_local(5); me = task_id(); fork (0) resume(me, task_local()); endfork return {suspend(), task_local()};
set_task_perms(#4); return task_local();
set_task_perms(#4); return set_task_local(1);

return switch_player(player, player);
return switch_player(#4, #6);
return switch_player(player, #1);
return switch_player(player, #99, "x");
set_task_perms(#4); return switch_player(#3, #4);
add_verb(#0, {player, "rxd", "user_*"}, {"this", "none", "this"}); add_property(#0, "calls", {}, {player, "r"}); return set_verb_code(#0, "user_connected", {"$calls = {@$calls, {verb, args}};"});
// not for toaststunt
r = {switch_player(#3, #4), connected_players(), player}; suspend(1); switch_player(#4, #3, {1}); suspend(1); return {r, connected_players(), $calls};

p = listen(#1, 0, ["any" -> 0]); q = listen(#1, 0, []); l = listeners(); unlisten(p); unlisten(q); return {l[2][3], l[1][3]};
// differs: a map that names one of mood's options is read as options
p = listen(#1, 0, ["print-messages" -> 0]); l = listeners(); unlisten(p); return l[1][3];
return open_network_connection("127.0.0.1", listeners()[1][2], []);

return read_http("neither");
return read_http("request", #4);
set_task_perms(#4); return read_http("request");
set_task_perms(#4); return read_http("response", #3);
force_input(player, "GET /a?b=c HTTP/1.1~0D~0AHost: x~0D~0A~0D~0A"); return read_http("REQUEST");
force_input(player, "GET / HTTP/1.0~0A~0A"); return read_http("request", player);
force_input(player, "POST / HTTP/1.1~0D~0AContent-Length: 3~0D~0A~0D~0Aa"); force_input(player, "~00~7E"); return read_http("request");
force_input(player, "PUT / HTTP/1.1~0D~0ATransfer-Encoding: chunked~0D~0A~0D~0A2~0D~0Aab~0D~0A1~0D~0Ac~0D~0A0~0D~0A~0D~0A"); return read_http("request");
force_input(player, "GET / HTTP/1.1~0D~0AA: 1~0D~0Aa: 2~0D~0AB: x~0D~0A y~0D~0A~0D~0A"); return read_http("request");
force_input(player, "GET / HTTP/1.1~0D~0AUpgrade: moo~0D~0AConnection: Upgrade~0D~0A~0D~0A"); return read_http("request");
force_input(player, "GET / HTTP/1.1~0D~0AUpgrade: moo~0D~0A~0D~0A"); return read_http("request");
force_input(player, "GET / HTTP/1.1~0D~0AEmpty:~0D~0ANext: 1~0D~0A~0D~0A"); return read_http("request");
force_input(player, "HTTP/1.1 200 OK~0D~0AContent-Length: 2~0D~0A~0D~0Ahi"); return read_http("response");
force_input(player, "HTTP/1.1 204 No Content~0D~0A~0D~0A"); return read_http("response");
force_input(player, "FOO / HTTP/1.1~0D~0A~0D~0A"); return read_http("request");
// differs: read_http() has the leniency and the error names of libhttp-parser 2.9
force_input(player, "GET / HTTX/1.1~0D~0A~0D~0A"); return read_http("request");
force_input(player, "HTTP/1.1 x~0D~0A~0D~0A"); return read_http("response");
force_input(player, "POST / HTTP/1.1~0D~0AContent-Length: x~0D~0A~0D~0A"); return read_http("request");
