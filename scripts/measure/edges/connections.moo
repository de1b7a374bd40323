// Connections, input and listeners. Outbound connections are off on both servers.

return connected_players();
return {connected_players(1), connected_players(0), connected_players("x"), connected_players({})};
return typeof(connected_seconds(player));
return connected_seconds(#4);
return connected_seconds(#-1);
return typeof(idle_seconds(player));
return idle_seconds(#4);
set_task_perms(#4); return {typeof(idle_seconds(#3)), typeof(connected_seconds(#3))};

return length(match(connection_name(player), "^port [1-9][0-9]* from [^ ,]+, port [1-9][0-9]*$"));
return index(connection_name(player), tostr("port ", listeners()[1][2], " from "));
return connection_name(#4);
return connection_name(#-1);
set_task_perms(#4); return connection_name(#3);
set_task_perms(#4); return connection_name(#4);
set_task_perms(#4); return connection_name(#99);

return notify(player, "a line");
return {notify(player, ""), notify(player, "kept", 1), notify(player, "kept", "")};
return {notify(#4, "unheard"), notify(#-5, "unheard"), notify(#99, "unheard")};
return notify(player, "~00 is text here");
set_task_perms(#4); return notify(#3, "no");
set_task_perms(#4); return notify(#4, "unheard");
set_connection_option(player, "binary", 1); r = notify(player, "one~0D~0Atwo~0d~0a"); set_connection_option(player, "binary", 0); return r;
set_connection_option(player, "binary", 1); r = `notify(player, "~G0") ! ANY'; set_connection_option(player, "binary", 0); return r;
set_connection_option(player, "binary", 1); r = `notify(player, "~") ! ANY'; set_connection_option(player, "binary", 0); return r;

return buffered_output_length();
return buffered_output_length(player);
notify(player, "abc"); return buffered_output_length(player);
return buffered_output_length(#4);
set_task_perms(#4); return buffered_output_length(#3);
set_task_perms(#4); return buffered_output_length(#6);

return connection_options(player);
return connection_options(#4);
set_task_perms(#4); return connection_options(#3);
set_task_perms(#4); return connection_options(#6);
// not for toaststunt
r = {}; for o in (connection_options(player)) r = {@r, connection_option(player, o[1])}; endfor return r;
// not for toaststunt
return connection_option(player, "BINARY");
// not for toaststunt
return connection_option(player, "");
// not for toaststunt
return connection_option(player, "keep-alive");
// not for toaststunt
set_task_perms(#4); return connection_option(#3, "nonsense");
// not for toaststunt
set_task_perms(#4); return connection_option(#3, "keep-alive");
return set_connection_option(player, "keep-alive", 1);
return set_connection_option(player, "nonsense", 1);
return set_connection_option(#4, "binary", 1);
set_task_perms(#4); return set_connection_option(#6, "binary", 1);
// not for toaststunt
r = {}; for o in ({"binary", "hold-input", "disable-oob"}) for v in ({7, "x", {0}, #3, 1.5, ""}) set_connection_option(player, o, v); r = {@r, connection_option(player, o)}; endfor endfor return r;
// not for toaststunt
r = {}; for v in ({"stop", "", 1, {"x"}, ".flush"}) set_connection_option(player, "flush-command", v); r = {@r, connection_option(player, "flush-command")}; endfor return r;
// not for toaststunt
r = {}; for v in ({0, {"SUFFIX", ".pr", "PREFIX"}, {"prefix"}, {".PROGRAM"}, {".p"}, {1}, "PREFIX", {}, 5}) r = {@r, `set_connection_option(player, "intrinsic-commands", v) ! ANY', connection_option(player, "intrinsic-commands")}; endfor return r;
// not for toaststunt
r = {}; for v in ({0, 0, "x"}) set_connection_option(player, "client-echo", v); r = {@r, connection_option(player, "client-echo")}; endfor notify(player, ""); return r;

return output_delimiters(player);
return output_delimiters(#4);
set_task_perms(#4); return output_delimiters(#3);
force_input(player, "PREFIX  a  b "); force_input(player, "OUTPUTSUFFIX c"); force_input(player, "x"); set_connection_option(player, "hold-input", 0); suspend(1); r = output_delimiters(player); force_input(player, "PREFIX"); force_input(player, "SUFFIX"); suspend(1); return r;

return read(player, 1);
return read(#4);
return read(#4, 1);
return read(#-7, 1);
set_task_perms(#4); return read(#3, 1);
set_task_perms(#4); return read();
set_task_perms(#4); return read(#4, 1);
force_input(player, "typed"); return read();
force_input(player, "last"); force_input(player, "first", "x"); return {read(player, 1), read(player), read(player, 1)};
force_input(player, "#$\"#$#quoted"); return read(player, 1);
force_input(player, "#$#apart"); force_input(player, "plain"); return {read(player, 1), read(player, 1)};
set_connection_option(player, "disable-oob", 1); force_input(player, "#$#a"); force_input(player, "#$\"b"); r = {read(player, 1), read(player)}; set_connection_option(player, "disable-oob", 0); return r;
force_input(player, ".flush"); return read(player, 1);
force_input(#4, "for nobody"); return {read(#4, 1), `read(#4, 1) ! ANY'};
fork (0) notify(player, toliteral(`read() ! ANY')); endfork suspend(1); return 0;
fork t (0) read(player); endfork suspend(1); r = `read(player) ! ANY'; kill_task(t); return r;
set_task_perms(#4); return force_input(#3, "no");

return flush_input(player);
return flush_input(player, 1);
force_input(player, "one"); force_input(player, "#$#two"); force_input(player, "#$\"three"); return flush_input(player, 1);
return {flush_input(#99), flush_input(#4, 1)};
set_task_perms(#4); return flush_input(#3);

return {boot_player(#4), boot_player(#-9), boot_player(#99)};
set_task_perms(#4); return boot_player(#3);
set_task_perms(#4); return boot_player(#4);

l = listeners(); return {length(l), length(l[1]), l[1][1], typeof(l[1][2]), l[1][3]};
set_task_perms(#4); return length(listeners());
p = listen(#1, 0); l = listeners(); unlisten(p); return {p > 0, l[1] == {#1, p, 0}, l[2][1], length(listeners())};
r = {}; for v in ({1, 0, 7, "x", "", {0}, {}, #3, 1.5, E_PERM}) p = listen(#1, 0, v); r = {@r, listeners()[1][3]}; unlisten(p); endfor return r;
a = listen(#1, 0); b = listen(#2, 0, 1); r = {}; for l in (listeners()) r = {@r, l[1]}; endfor return {r, unlisten(a), unlisten(b)};
p = listen(#1, 0); unlisten(p); r = listen(#2, p) == p; unlisten(p); return r;
return listen(#1, listeners()[1][2]);
return listen(#99, 0);
return listen(#99, "x");
return listen(#1, "7777");
return listen(#1, 1.5, 1);
set_task_perms(#4); return listen(#99, "x", 1);
return unlisten(0);
return unlisten("x");
return unlisten(tofloat(listeners()[1][2]));
set_task_perms(#4); return unlisten(0);

return open_network_connection("127.0.0.1", listeners()[1][2]);
return open_network_connection("127.0.0.1", listeners()[1][2], #0);
return open_network_connection();
return open_network_connection(1, 2);
return open_network_connection(1, 2, 3, 4);
// differs from lambdamoo: mood acts as a build with outbound connections, which the default lacks
return open_network_connection("127.0.0.1", listeners()[1][2], 1);
set_task_perms(#4); return open_network_connection(1, 2, 3);
