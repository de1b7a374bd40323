object #34
name "Builder"
parent #1
owner #3
flags readable

set description = "What the building commands share."

verb names this none this owner #8 perms "rxd"
  // Splits "old brass bell, gong" into a name and aliases, or refuses. The ends of the name
  // ("brass bell", "bell") are aliases too, since the server matches only from a name's start.
  {text} = args;
  names = {};
  for piece in (explode($text:cut($text:unquote(text), 1000), ","))
    name = $text:unquote(piece);
    if (length(name) > 60 || name != $text:clean(name))
      $command:refuse("A name has up to 60 characters, all of them printable.");
    elseif (match(name, "^[#$]") || name in {"me", "here"})
      $command:refuse("A name can't be `me` or `here`, or start with # or $.");
    endif
    names = name ? setadd(names, name) | names;
  endfor
  names || $command:refuse("It needs a name.");
  rest = names[1];
  while (space = index(rest, " "))
    names = setadd(names, rest = $text:trim(rest[space..$]));
  endwhile
  return {names[1], names[2..min($, 13)]};
endverb

verb make this none this owner #3 perms "rxd"
  // Makes an object with the player's rights, and out of their quota.
  caller_perms().wizard || raise(E_PERM);
  set_task_perms(player);
  {parent, text} = args;
  {name, aliases} = this:names(text);
  if (!parent.f && !$command:controls(parent))
    $command:refuse($text:title(parent), " is not fertile, so only its owner can build on it.");
  elseif (typeof(player.ownership_quota) == INT && player.ownership_quota <= 0)
    $command:refuse("Your quota is used up. `@recycle` something, or ask a wizard for more.");
  endif
  object = create(parent);
  object.name = name;
  object.r = true;
  `object.aliases = aliases ! E_PROPNF, E_PERM';
  return object;
endverb

verb new_exit this none this owner #8 perms "rxd"
  // Returns the name for a new exit from a room, or refuses.
  {room, text} = args;
  exit = $mover:spell_out(text);
  exits = $mover:exits(room);
  if (!$mover:is_room(room) || (!$command:controls(room) && !room.open_to_digging))
    $command:refuse("Exits can be dug only from your own rooms and ", $workshop.name, ". Plain ",
                    "`@dig NAME` works anywhere.");
  elseif (!pcre_match(exit, "^[\\pL\\pN\\p{So}][\\pL\\pM\\pN\\p{So}_'-]{0,23}\\z"))
    $command:refuse("An exit's name is one word of up to 24 letters and digits.");
  elseif (valid($help:definer_of(exit)))
    $command:refuse("`", exit, "` is a command, so it can't be an exit.");
  elseif (maphaskey(exits, exit))
    $command:refuse("There is already an exit `", exit, "` here.");
  elseif (length(exits) >= $mover.most_exits)
    $command:refuse("This room has all the exits that it can hold.");
  endif
  return exit;
endverb

verb link this none this owner #3 perms "rxd"
  // Adds an exit, and clears away those that lead nowhere.
  caller_perms().wizard || raise(E_PERM);
  {room, exit, destination} = args;
  exits = $mover:exits(room);
  exits[exit] = destination;
  room.exits = exits;
endverb

verb is_essential this none this owner #8 perms "rxd"
  // Whether the world's own code depends on an object.
  {object} = args;
  for name in (properties(#0))
    if (`#0.(name) ! E_PERM' == object)
      return true;
    endif
  endfor
  return object == #0 || isa($player, object);
endverb

verb rescue this none this owner #3 perms "rxd"
  // Finds a place for what a recycled object held: players go to the first room, and things to
  // their owners. Each goes in its own task, since others' code may run on the way.
  caller_perms().wizard || raise(E_PERM);
  for what in (args[1])
    fork (0)
      if (!valid(what) || valid(what.location))
        return;
      elseif (is_player(what))
        player = what;
        $terminal:send({player}, "The room dissolves around you.");
        $mover:travel($first_room);
      elseif (valid(what.owner) && is_player(what.owner))
        player = what.owner;
        $mover:carry(what, player);
      endif
    endfork
    suspend_if_needed();
  endfor
endverb
