// Files and programs, as Stunt has them.
// differs from toaststunt: file_version() is there for older worlds
return call_function("file_version");
a = file_open("a", "w-tn"); b = file_open("b", "w-tn"); file_close(b); c = file_open("b", "w-tn"); file_close(a); file_close(c); d = file_open("a", "r-tn"); file_close(d); return {a, b, c, d};
f = file_open("a", "w-bn"); r = {file_write(f, "one~0D~0Atwo~0A~0A~00~FF"), file_writeline(f, "x"), file_tell(f), file_name(f), file_openmode(f)}; file_close(f); return r;
f = file_open("a", "r-bn"); r = {file_readline(f), file_readlines(f, 2, 9), file_tell(f), file_read(f, 99), file_eof(f)}; file_close(f); return r;
f = file_open("a", "r-tn"); r = {file_readline(f), file_readlines(f, 2, 9), file_read(f, 99)}; try file_readline(f); except e (ANY) r = {r, e[1..3]}; endtry file_close(f); return r;
f = file_open("a", "r-tn"); r = {}; for call in ({{"file_write", f, "x"}, {"file_writeline", f, "x"}, {"file_read", f, 0}, {"file_readlines", f, 9, 9}, {"file_seek", f, -1, "SEEK_SET"}, {"file_seek", f, 0, "x"}}) try r = {@r, call_function(@call)}; except e (ANY) r = {@r, e[1..2]}; endtry endfor file_close(f); return r;
f = file_open("b", "a-bf"); r = {}; for call in ({{"file_readline", f}, {"file_read", f, 1}, {"file_readlines", f, 1, 2}, {"file_write", f, ""}, {"file_write", f, "~"}, {"file_flush", f}}) try r = {@r, call_function(@call)}; except e (ANY) r = {@r, e[1..2]}; endtry endfor file_close(f); return r;
f = file_open("b", "w+tf"); file_write(f, "abc"); file_seek(f, -2, "seek_end"); r = {file_read(f, 1), file_size(f), file_type(f), file_openmode(f)}; file_close(f); return r;
file_mkdir("d"); file_rename("b", "d/c"); file_chmod("d/c", "640"); return {file_list("d"), file_list("/d", 1), file_mode("d/c"), file_stat("d/c")[1..5], file_type(".")};
r = {}; for call in ({{"file_rmdir", "d"}, {"file_mkdir", "d"}, {"file_remove", "z"}, {"file_open", "z", "r-tn"}, {"file_open", "a", "r"}, {"file_size", "../x"}, {"file_list", "d/.x"}, {"file_chmod", "a", "8"}, {"file_size", 99}}) try call_function(@call); except e (ANY) r = {@r, e[1..3]}; endtry endfor return r;
f = file_open("long", "w+tn"); for i in [1..900] file_write(f, "0123456789"); endfor file_close(f); return file_size("long");
// differs from stunt: file_read() gives no more bytes than were asked for
f = file_open("long", "r-tn"); r = length(file_read(f, 5000)); file_close(f); return r;

return exec({"echo", "a b", "c"});
return exec({"echo"}, "in~0A~FF");
r = {}; for c in ({{}, {1}, {""}, {"/echo"}, {"./echo"}, {"none"}}) try exec(c); except e (ANY) r = {@r, e[1..3]}; endtry endfor return r;
set_task_perms(#4); return {`exec({"echo"}) ! ANY', `exec({"../echo"}) ! ANY'};
