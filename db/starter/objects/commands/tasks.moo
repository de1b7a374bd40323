object #24
name "Tasks"
parent #1
owner #3
flags readable

verb "@tasks" any any any owner #3 perms "rd"
  // @tasks
  // @tasks PLAYER
  //   Lists your waiting tasks, the soonest first. A wizard sees everyone's, or
  //   one player's.

  $command:require_programmer();
  who = args ? $command:need($match:player($text:trim(argstr))) | player;
  who == player || $command:require_wizard();
  // The server shows each programmer just their own.
  set_task_perms(who);
  (tasks = queued_tasks()) || $command:refuse("No tasks are waiting.");
  lines = {tostr($text:pad("Task", 12), $text:pad("Owner", 14), $text:pad("Waits for", 20), "In")};
  for task in (tasks[1..min($, 50)])
    {id, due, clock, ticks, owner, definer, names, line, @rest} = task;
    wait = task_info(id)["waiting_for"];
    wait = wait == "time" ? $text:duration(max(due - time(), 0)) | wait || "its turn";
    where = definer == $nothing ? "typed code" | tostr(definer, ":", names, ", line ", line);
    name = valid(owner) ? $text:name(owner) | tostr(owner);
    lines = {@lines, tostr($text:pad(id, 12), $text:pad(name, 14), $text:pad(wait, 20), where)};
  endfor
  for line in ({@lines, $text:counted(length(tasks), "task") + " in all."})
    $terminal:send({player}, line);
  endfor
endverb

verb "@stack" any any any owner #3 perms "rd"
  // @stack TASK
  //   Shows the verbs that a waiting task is in, the innermost first.

  $command:require_programmer();
  set_task_perms(player);
  length(args) == 1 || $command:usage();
  id = $command:need($match:task(args[1]));
  info = task_info(id);
  if (info["state"] == "created")
    {definer, names, line} = info["forked_at"];
    where = definer == $nothing ? "typed code" | tostr(definer, ":", names, ", line ", line);
    return player:tell("Task ", id, " has not begun. It was forked in ", where, ".");
  endif
  stack = `task_stack(id, true) ! E_PERM' || $command:refuse("It waits in another's verb.");
  player:tell("Task ", id, " waits for ", info["waiting_for"] || "its turn", ":");
  for frame in (stack)
    player:tell("  in ", $command:frame(frame));
  endfor
endverb

verb "@kill" any any any owner #3 perms "rd"
  // @kill TASK
  // @kill all
  // @kill all PLAYER
  //   Ends a task at once, or all of yours. No `finally` block runs. A wizard can
  //   end all of one player's.

  $command:require_programmer();
  set_task_perms(player);
  if (args && args[1] == "all")
    name = $text:trim($text:trim(argstr)[4..$]);
    who = name ? $command:need($match:player(name)) | player;
    who == player || $command:require_wizard();
    count = 0;
    // This never waits, or the tasks could fork others meanwhile.
    for task in (queued_tasks())
      count = count + (task[5] == who && `kill_task(task[1]) ! E_INVARG, E_PERM' == 0);
    endfor
    return player:tell("Killed ", $text:counted(count, "task"), ".");
  endif
  length(args) == 1 || $command:usage();
  id = $command:need($match:task(args[1]));
  if (`kill_task(id) ! E_PERM' == E_PERM)
    $command:refuse("It waits in another's verb.");
  endif
  player:tell("Task ", id, " is killed.");
endverb

verb "@cancel" any any any owner #3 perms "rd"
  // @cancel TASK
  //   Raises E_INTRPT where a task waits, so that it can tidy up as it ends.

  $command:require_programmer();
  set_task_perms(player);
  length(args) == 1 || $command:usage();
  id = $command:need($match:task(args[1]));
  if (`cancel_task(id) ! E_PERM' == E_PERM)
    $command:refuse("It waits in another's verb.");
  endif
  player:tell("Task ", id, " is cancelled.");
endverb

verb "@resume" any any any owner #3 perms "rd"
  // @resume TASK
  // @resume TASK with VALUE
  //   Wakes a task from suspend(), which then returns the value, or 0.

  $command:require_programmer();
  set_task_perms(player);
  pattern = "^(\\S+)(?|$()| +with +(.+))";
  {number, code} = $text:parts($text:trim(argstr), pattern) || $command:usage();
  id = $command:need($match:task(number));
  value = code ? $command:evaluate(code) | 0;
  try
    resume(id, value);
  except (E_INVARG)
    $command:refuse("Task ", id, " is not in suspend().");
  except (E_PERM)
    $command:refuse("It waits in another's verb.");
  endtry
  player:tell("Task ", id, " is resumed.");
endverb
