object #38
name "Restorer"
parent #1
owner #3
flags readable

set description = {
  "Puts things back as they were. The option \"as\" holds restore_past() to a player's rights",
  "and quota, but skips #0:bf_chparent and runs no accept verb, so those checks are made here.",
}

verb other_way this none this owner #8 perms "rxd"
  // For a part that has rules of its own, says how to change it instead. Gives "" for any other.
  {thing, part} = args;
  if (part == ".location")
    return "`@move` moves things.";
  elseif (part in {".programmer", ".wizard", ".player"})
    return "Rights are given only by a wizard, as with `@programmer`.";
  elseif (!is_player(thing))
    return "";
  elseif (part == ".name")
    return "`@rename` changes a player's name.";
  elseif (part == ".ownership_quota")
    return "A wizard sets it with `@quota`.";
  elseif (part in {".parents", ".owner"} || (!part && thing.wizard))
    return tostr("Name a verb or a property, as in `@revert ", thing, ".description`.");
  endif
  return "";
endverb

verb had_rights this none this owner #8 perms "rxd"
  // Whether an answer of read_past() shows a player, a programmer or a wizard.
  {view} = args;
  return view["player"] || view["programmer"] || view["wizard"];
endverb

verb revert this none this owner #3 perms "rxd"
  // Puts back a part as it was at a time, or before its last change. Returns the report.
  caller_perms().wizard || raise(E_PERM);
  {thing, part, when} = args;
  (way = this:other_way(thing, part)) && $command:refuse("That can't be reverted. ", way);
  index(part, ":") == 1 && $command:require_programmer();
  when = when || $past:last_change(thing, part);
  then = part ? [] | $past:need("read_past", thing, "", when);
  // The world has gone on while the past was read.
  if (!valid(thing) || this:other_way(thing, part))
    $command:refuse(thing, " has just changed. Try again.");
  endif
  options = ["as" -> player];
  if (!part)
    $command:require_owner(thing);
    when = then["time"];
    options["location"] = thing.location;
    if (is_player(thing))
      // Their own rights do not reach their name, password, bits or quota, whoever typed this.
      options["as"] = thing;
      options["parents"] = parents(thing);
    elseif (this:had_rights(then))
      $command:refuse(thing, " had a player's rights then, so revert one part at a time.");
    endif
  endif
  return $past:need("restore_past", thing, part, when, options);
endverb

verb unrecycle this none this owner #3 perms "rxd"
  // Brings back an object that was recycled at that time, and tells the player.
  caller_perms().wizard || raise(E_PERM);
  {thing, when, options} = args;
  then = $past:need("read_past", thing, "", when);
  if (this:had_rights(then))
    $command:refuse("That was a player. Whoever runs the server can use `mood restore`.");
  elseif (valid(thing) && !options["new"])
    $command:refuse($text:title(thing), " exists. `@unrecycle ", thing, " anew` makes a copy of ",
                    "what was recycled, under a new number.");
  endif
  options["as"] = player;
  options["location"] = $nothing;
  done = $past:need("restore_past", thing, "", then["time"], options);
  thing = done["object"];
  // A wizard's restore takes nobody's quota, though recycling gave it back.
  if (player.wizard && `done["undo_options"] ! E_RANGE')
    quota = `thing.owner.ownership_quota ! E_PROPNF, E_INVIND';
    typeof(quota) == INT && (thing.owner.ownership_quota = quota - 1);
  endif
  $terminal:send({player}, $text:title(thing), " is back as it was at ", done["when"], ".");
  for note in (done["notes"])
    // Its contents were rescued when it was recycled, and this world has no other books to mend.
    match(note, "^its former contents%|^no MOO code") || $terminal:send({player}, "  ", note);
  endfor
  this:place(thing, then["location"]);
endverb

verb place this none this owner #3 perms "rxd"
  // Returns a thing to the room that it was in, if that will have it, or else to its owner.
  caller_perms().wizard || raise(E_PERM);
  {thing, room} = args;
  if ($mover:is_room(thing))
    return player:tell("`@move me to ", thing, "` goes there. If no exit leads to it any more, ",
                       "`@dig EXIT to ", thing, "` makes one.");
  endif
  // An accept verb may fail or wait, which ends this task.
  fork (0)
    $builder:rescue({thing});
  endfork
  for place in ($mover:is_room(room) ? {room, thing.owner} | {thing.owner})
    if (valid(thing) && valid(place) && $mover:carry(thing, place))
      witnesses = setremove(setadd(place.contents, place), player);
      $terminal:send(witnesses, player.name, " brings back ", $text:the(thing), ".");
      where = tostr("It is ", is_player(place) ? "with " | "in ", $text:title(place), ".");
      return player:tell(place == player ? "You have it." | where);
    endif
  endfor
  player:tell("It has found no place. `@move ", thing, " to here` fetches it.");
endverb
