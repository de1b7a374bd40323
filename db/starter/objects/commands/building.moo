object #22
name "Building"
parent #1
owner #3
flags readable

verb "@dig" any any any owner #3 perms "rd"
  // @dig NAME
  // @dig EXIT to NAME
  // @dig EXIT to #NUMBER
  //   Makes a room. The first form takes you there, and gives it an exit `out`.
  //   The second joins it to this room, which must be yours or open to digging,
  //   as the Workshop is. The third makes an exit to a room that exists.
  //   Put quotes around a NAME that has the word "to" in it.

  (text = $text:trim(argstr)) || $command:usage();
  here = player.location;
  {exit, name} = $text:parts(text, "^([^\\s\"]+) +to +(.+)") || {"", text};
  exit = exit && $builder:new_exit(here, exit);
  if (exit && match(name, "^[#$]"))
    room = $command:need($match:object(name));
    $mover:is_room(room) || $command:refuse($text:title(room), " is not a room.");
    if (!$command:controls(here))
      // In another's room, a guest has one exit for each room of their own.
      $command:require_owner(room);
      room in mapvalues($mover:exits(here)) && $command:refuse("An exit here already leads there.");
    endif
  else
    room = $builder:make($room, name);
    if (!$mover:is_room(player.home) || player.home == $first_room)
      player.home = room;
    endif
  endif
  if (exit)
    $builder:link(here, exit, room);
    $terminal:others(player, player.name, " digs a new exit: ", exit, ".");
  endif
  back = `$mover.opposites[exit] ! E_RANGE => "out"';
  is_free = $mover:is_room(here) && here != room && !maphaskey($mover:exits(room), back);
  is_free && $command:controls(room) ? $builder:link(room, back, here) | (back = "");
  way_back = back ? tostr(", and `", back, "` leads back.") | ".";
  if (exit)
    player:tell("`", exit, "` now leads to ", $text:title(room), way_back);
  else
    player:tell("You dig ", $text:title(room), way_back);
    $mover:travel(room);
  endif
endverb

verb "@undig" any any any owner #3 perms "rd"
  // @undig EXIT
  //   Removes an exit, if this room or the one that it leads to is yours.

  (text = $text:trim(argstr)) || $command:usage();
  here = player.location;
  exits = $mover:exits(here);
  exit = maphaskey(exits, text) ? text | $mover:spell_out(text);
  maphaskey(exits, exit) || $command:refuse("There is no such exit. `exits` lists them.");
  $command:controls(exits[exit]) || $command:require_owner(here);
  here.exits = mapdelete(exits, exit);
  player:tell("The exit `", exit, "` is gone.");
endverb

verb "@create" any any any owner #3 perms "rd"
  // @create NAME
  // @create PARENT named NAME
  //   Makes a thing, which you then hold. Other names may follow, after commas:
  //   `@create brass bell, gong`. With a PARENT, it inherits that object's verbs.

  (text = $text:trim(argstr)) || $command:usage();
  {kind, name} = $text:parts(text, "^([^\"]+?) +named +(.+)") || {"$thing", text};
  thing = $builder:make($command:need($match:object(kind)), name);
  set_task_perms(player);
  `move(thing, player) ! E_NACC';
  is_held = thing.location == player;
  player:tell(is_held ? "You now have " | "You make ", $text:title(thing), ".");
endverb

verb "@desc*ribe" any any any owner #3 perms "rd"
  // @describe THING as TEXT
  //   Sets what `look` shows. THING may be `me` or `here`.

  set_task_perms(player);
  {name, text} = $text:parts(argstr, "^(.+?) as (.+)") || $command:usage();
  thing = $command:require_owner($command:need($match:object(name)));
  length(text) > 4000 && $command:refuse("A description has up to 4,000 characters.");
  try
    thing.description = $text:unquote(text);
  except (E_PROPNF, E_PERM)
    $command:refuse($text:title(thing), " has no description that you can set.");
  endtry
  player:tell("You describe ", thing == player ? "yourself" | $text:the(thing), ".");
endverb

verb "@rename" any any any owner #3 perms "rd"
  // @rename THING to NAME
  //   Renames something of yours, or with `me`, you. Other names for a thing may
  //   follow, after commas.

  {old, new} = $text:parts(argstr, "^(\"[^\"]+\"|.+?) to (.+)") || $command:usage();
  thing = $command:require_owner($command:need($match:object(old)));
  before = $text:title(thing);
  if (is_player(thing))
    name = $text:unquote(new);
    (fault = $login:fault_in_name(name, thing)) && $command:refuse(fault);
    $terminal:others(thing, thing.name, " is now called ", name, ".");
    server_log(tostr("LOGIN: ", before, " is now called ", name));
    thing.name = name;
  else
    set_task_perms(player);
    {name, aliases} = $builder:names(new);
    thing.name = name;
    `thing.aliases = aliases ! E_PROPNF, E_PERM';
  endif
  player:tell(before, " is now called ", name, ".");
endverb

verb "@recycle" any any any owner #3 perms "rd"
  // @recycle THING
  //   Destroys something of yours, and gives back its quota. Give its whole name,
  //   or its number. What was inside goes back to its owner. `@unrecycle` brings
  //   it back, for as long as the world's history remembers it.

  (text = $text:unquote(argstr)) || $command:usage();
  thing = $command:require_owner($command:need($match:object(text)));
  title = $text:title(thing);
  if (is_player(thing))
    $command:refuse("A player can't be recycled.");
  elseif ($builder:is_essential(thing))
    $command:refuse("The world needs ", title, ".");
  elseif (!(text in {"here", tostr(thing), @$match:names_of(thing)}))
    $command:refuse("To destroy ", title, ", give its whole name or its number.");
  endif
  contents = thing.contents;
  fork (0)
    valid(thing) || $builder:rescue(contents);
  endfork
  set_task_perms(player);
  recycle(thing);
  way_back = history_range()["enabled"] ? tostr(". `@unrecycle ", thing, "` brings it back.") | "";
  player:tell("You recycle ", title, way_back || ", for good.");
endverb

verb "@move" any any any owner #3 perms "rd"
  // @move THING to PLACE
  //   Sends something of yours to a room, or to `me`, from anywhere.
  //   `@move me to #NUMBER` visits a room; `who` shows where people are.

  {name, place} = $text:parts(argstr, "^(.+) to (.+)") || $command:usage();
  among = {@$match:nearby(), @owned_objects(player)[1..min($, 200)]};
  thing = $command:require_owner($command:need($match:object(name, among)));
  where = $command:need($match:object(place, among));
  if (!$mover:is_room(where) && (where != player || is_player(thing)))
    $command:refuse($text:title(where), " is not a room.");
  elseif (thing == player)
    return $mover:travel(where);
  endif
  name = $text:the(thing);
  $mover:carry(thing, where) || $command:refuse($text:name(where), " won't take ", name, ".");
  $terminal:send(setremove(where.contents, player), player.name, " sends ", name, " here.");
  player:tell("You move ", name, " to ", where == player ? "yourself" | $text:name(where), ".");
endverb

verb "@home" any any any owner #3 perms "rd"
  // @home
  //   Makes this room the one that `home` takes you to.

  $mover:is_room(player.location) || $command:refuse("You are not in a room.");
  player.home = player.location;
  player:tell($text:name(player.home), " is now your home.");
endverb

verb "@quota" any any any owner #3 perms "rd"
  // @quota
  // @quota PLAYER
  // @quota PLAYER is NUMBER
  //   Lists what you own, and how many more objects you may make. A wizard can
  //   see and set that for anyone.

  text = $text:trim(argstr) || "me";
  {name, number} = $text:parts(text, "^(\\S+)(?|$()| +is +(\\d{1,9})$)") || $command:usage();
  who = $command:need($match:player(name));
  (who != player || number) && $command:require_wizard();
  if (number)
    who.ownership_quota = toint(number);
  endif
  owned = setremove(owned_objects(who), who);
  for thing in (number ? {} | owned[1..min($, 200)])
    place = valid(thing.location) ? tostr(", in ", $text:title(thing.location)) | "";
    player:tell("  ", $text:title(thing), place);
    suspend_if_needed();
  endfor
  left = typeof(who.ownership_quota) == INT ? tostr(who.ownership_quota) | "any number";
  player:tell(who.name, " owns ", $text:counted(length(owned), "object"), ", and may make ", left,
              " more.");
endverb
