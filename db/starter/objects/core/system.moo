object #0
name "System"
parent #1
owner #3
flags readable

property nothing owner #3 perms "r" = #-1
property ambiguous_match owner #3 perms "r" = #-2
property failed_match owner #3 perms "r" = #-3
property server_options owner #3 perms "r" = #6
property caretaker owner #3 perms "r" = #8
property root owner #3 perms "r" = #1
property player owner #3 perms "r" = #4
property room owner #3 perms "r" = #5
property thing owner #3 perms "r" = #7
property text owner #3 perms "r" = #9
property terminal owner #3 perms "r" = #10
property match owner #3 perms "r" = #11
property command owner #3 perms "r" = #12
property mover owner #3 perms "r" = #13
property builder owner #3 perms "r" = #34
property past owner #3 perms "r" = #36
property changes owner #3 perms "r" = #37
property restorer owner #3 perms "r" = #38
property passwords owner #3 perms "r" = #14
property throttle owner #3 perms "r" = #15
property login owner #3 perms "r" = #16
property help owner #3 perms "r" = #17
property first_room owner #3 perms "r" = #2
property workshop owner #3 perms "r" = #27
property backup_asked_by owner #3 perms "" = {}
property backup_for owner #3 perms "" = {}

set description = "Has the verbs that the server calls. Its property `room` is what `$room` means."

verb do_login_command this none this owner #3 perms "rxd"
  // Takes each line from a connection that has not logged in.

  // Only the server calls a verb with nothing beneath it on the stack.
  callers() && raise(E_PERM);
  {command, name} = $login:parse(argstr);
  // The line may hold a password, and a task is stored with its variables when it waits.
  args = {};
  argstr = "";
  $login:serve(player, command, name);
endverb

verb "user_connected user_reconnected" this none this owner #3 perms "rxd"
  // Puts a player back where they were.
  callers() && raise(E_PERM);
  {who} = args;
  // The server's own .program would print other people's names uncleaned; @program stands in.
  commands = connection_options(who, "intrinsic-commands");
  set_connection_option(who, "intrinsic-commands", setremove(commands, ".program"));
  if (!valid(who.location))
    last = who.last_room;
    $mover:is_room(last) && $mover:carry(who, last) || $mover:carry(who, $first_room);
  endif
  if (verb == "user_connected")
    $terminal:others(who, who.name, " has connected.");
  endif
  $mover:look_around();
  // This is their first visit if they have never left a room.
  who.programmer && is_clear_property(who, "last_room") && $terminal:warn_of_semicolons();
endverb

verb "user_disconnected user_client_disconnected" this none this owner #3 perms "rxd"
  // Takes a player out of the world until they return, so that rooms do not fill with sleepers.
  callers() && raise(E_PERM);
  {who} = args;
  if (valid(who) && valid(who.location))
    $terminal:others(who, who.name, " has disconnected.");
    who.last_room = who.location;
    move(who, $nothing);
  endif
endverb

verb server_started this none this owner #3 perms "rxd"
  // Connections are numbered afresh at each start, so a login from an earlier one must not go on.
  callers() && raise(E_PERM);
  $login.starts = $login.starts + 1;
endverb

verb "handle_uncaught_error handle_task_timeout" this none this owner #3 perms "rxd"
  // Shows a traceback. The server would too, but with whatever escapes its message holds.
  callers() && raise(E_PERM);
  for line in (valid(player) ? args[$] | {})
    $terminal:send({player}, $text:cut(line, 500));
  endfor
  return true;
endverb

verb checkpoint_started this none this owner #3 perms "rxd"
  // This backup answers everyone who has typed @backup so far.
  callers() && raise(E_PERM);
  $backup_for = $backup_asked_by;
  $backup_asked_by = {};
endverb

verb checkpoint_finished this none this owner #3 perms "rxd"
  // Tells those who asked for the backup how it went.
  callers() && raise(E_PERM);
  {succeeded} = args;
  news = succeeded ? "The backup is finished." | "The backup FAILED. The server's log says why.";
  for who in ($backup_for)
    notify(who, news);
  endfor
endverb

verb "bf_chparent bf_chparents bf_recycle" this none this owner #3 perms "rxd"
  // Runs in place of these builtins. Players own themselves, and could otherwise trade $player,
  // which holds their quotas and password, for a parent of their own making.
  set_task_perms(caller_perms());
  if (args && typeof(args[1]) == OBJ && valid(args[1]) && is_player(args[1]))
    task_perms().wizard || raise(E_PERM, "Only a wizard may do that to a player");
  endif
  return call_function(verb[4..$], @args);
endverb

verb operator_set_password this none this owner #3 perms "rxd"
  // For `mood passwd`. Returns 0, or the reason for refusing.
  caller_perms().wizard || raise(E_PERM);
  {who, password} = args;
  $passwords:hold(password);
  if (weakness = $passwords:weakness())
    return weakness;
  endif
  who.password = $passwords:hash("without waiting");
endverb
