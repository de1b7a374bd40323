"Makes each call as the programmer, and lists the bytes in what it gave or raised that chr() would";
"refuse that programmer, as they are written in a binary string.";
{name, calls} = args;
found = {};
for arguments in (calls)
  fork task (0)
    set_task_perms($fresh["caller"]);
    return call_function(name, @arguments);
  endfork
  suspend(0);
  ending = wait_task(task, 0);
  if (ending[1] == "timeout")
    kill_task(task);
  endif
  for escape in (pcre_match(encode_binary(toliteral(ending)), "~([01].|FF)"))
    found = setadd(found, escape["1"]["match"]);
  endfor
endfor
return sort(found);
