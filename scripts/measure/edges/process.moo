// The server's process: its version, memory, log and checkpoints.

// not for toaststunt
return memory_usage();
// not for toaststunt
set_task_perms(#4); return memory_usage();

// not for toaststunt
return server_version()[1..6];
// differs: the version's extension names mood
return server_version();
// not for toaststunt
return {server_version("major"), server_version("minor"), server_version("release/")};
return server_version("string") == server_version();
return server_version() == "1.8.3" + server_version("ext");
r = {}; for pair in (server_version("")) r = {@r, pair[1]}; endfor return r;
return server_version(1) == server_version("");
return server_version("features");
return server_version("os");
return server_version("MAJOR");
return server_version("major/x");
return server_version("/");
r = {}; for name in ({"FG_TICKS", "BG_TICKS", "FG_SECONDS", "BG_SECONDS", "MAX_STACK_DEPTH", "PORT", "CONNECT_TIMEOUT"}) r = {@r, server_version("options/DEFAULT_" + name)}; endfor return r;
r = {}; for name in ({"NETWORK_PROTOCOL", "MAX_QUEUED_OUTPUT", "OUT_OF_BAND_PREFIX", "INPUT_APPLY_BACKSPACE"}) r = {@r, server_version("options/" + name)}; endfor return r;
// differs: "options" and "source" say what is true of mood
return server_version("options/MPLEX_STYLE");

return {server_log(""), server_log("a", 1), server_log("b", "x"), server_log("c", -1)};
set_task_perms(#4); return server_log("no");

set_task_perms(#4); return shutdown();
set_task_perms(#4); return shutdown("no");
set_task_perms(#4); return dump_database();
set_task_perms(#4); return db_disk_size() > 0;
add_verb(#0, {player, "rxd", "checkpoint_started checkpoint_finished"}, {"this", "none", "this"}); add_property(#0, "calls", {}, {player, "r"}); return set_verb_code(#0, "checkpoint_started", {"$calls = {@$calls, {verb, args, player, caller, argstr}};"});
$calls = {}; r = dump_database(); while (length($calls) < 2) suspend(1); endwhile return {r, $calls[$ - 1..$]};
