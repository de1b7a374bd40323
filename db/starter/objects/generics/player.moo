object #4
name "Generic Player"
parents {#18, #19, #20, #21, #22, #23, #35, #24, #25}
owner #3
flags readable

property password owner #3 perms "" = ""
property ownership_quota owner #3 perms "r" = 30
property queued_task_limit owner #3 perms "r" = 20
property last_room owner #3 perms "r" = #2
property home owner #3 perms "rc" = #2

set description = ""

verb look_self this none this owner #8 perms "rxd"
  // Adds what the player is carrying.
  pass(@args);
  if (this.contents)
    $terminal:wrap(player, tostr("Carrying: ", $text:names(this.contents), "."));
  endif
endverb

verb accept this none this owner #8 perms "rxd"
  // move() asks this. A player can hold anything but a player or a room.
  {what} = args;
  return !is_player(what) && !isa(what, $room);
endverb

verb ask this none this owner #3 perms "rxd"
  // player:ask(QUESTION)
  //   Waits for the player's next line, and returns it. Only the task of their
  //   latest command may ask, and they are told whose code is asking.

  {question} = args;
  if (this != player || queue_info(player)["last_input_task_id"] != task_id())
    raise(E_PERM, "Only the player's latest command may ask them a question");
  endif
  $terminal:send({player}, question);
  owner = $text:name(caller_perms());
  $terminal:send({player}, "[Your next line goes to ", owner, "'s code; @abort declines.]");
  answer = `read() ! E_INVARG => "@abort"';
  answer == "@abort" && $command:refuse("You decline.");
  return answer;
endverb
