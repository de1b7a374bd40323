object #35
name "Undoing"
parent #1
owner #3
flags readable

verb "@hist*ory" any any any owner #3 perms "rd"
  // @history
  // @history THING
  // @history THING since TIME
  //   Lists your latest changes, or those to something of yours, the newest first.
  //   THING may also be THING:VERB, THING.PROPERTY, or something recycled.
  //   `help undo` shows how to write a TIME.

  text = $text:trim(argstr);
  is_own = !text || index(text, "since ") == 1;
  {thing, part, since} = is_own ? {$nothing, "", text && text[7..$]} | $past:subject(text);
  most = since ? 200 | 20;
  options = ["since" -> since || 0, "limit" -> is_own ? 1000 | most + 1];
  changes = $past:need("history", thing, part, options);
  changes = is_own ? $changes:deliberate(changes, player) | changes;
  if (!changes)
    start = history_range()["oldest_when"];
    $command:refuse("No changes are on record", since ? " since then" | "",
                    ". The history goes back to ", start, ".");
  endif
  $changes:list(changes, most, is_own);
  player:tell("`@revert ", is_own ? "THING" | tostr(thing, part), " to TIME` goes back to just ",
              "before the change at that time.");
endverb

verb "@diff" any any any owner #3 perms "rd"
  // @diff THING
  // @diff THING at TIME
  //   Shows the last change to something of yours, or how it differs from what it
  //   was at that time. THING may also be THING:VERB or THING.PROPERTY.

  (text = $text:trim(argstr)) || $command:usage();
  {thing, part, when} = $past:subject(text);
  $past:require_living(thing);
  title = part ? tostr(thing, part) | $text:title(thing);
  {moment, lines} = $changes:compare(thing, part, when || $past:last_change(thing, part));
  lines || $command:refuse(title, " is the same as at ", moment, ".");
  player:tell(title, ", from ", moment, " to now:");
  $changes:show(lines);
endverb

verb "@revert" any any any owner #3 perms "rd"
  // @revert THING
  // @revert THING to TIME
  //   Undoes the last change to something of yours, or makes it as it was at that
  //   time. THING may also be THING:VERB or THING.PROPERTY. Nothing is moved. A
  //   revert is a change like any other, so a second one undoes the first.

  (text = $text:trim(argstr)) || $command:usage();
  {thing, part, when} = $past:subject(text);
  $past:require_living(thing);
  done = $restorer:revert(thing, part, when);
  title = part ? tostr(thing, part) | $text:title(thing);
  if (!done["changes"])
    player:tell(title, " has nothing to put back as it was at ", done["when"], ".");
    return $changes:show(done["notes"]);
  endif
  player:tell(title, " is back as it was at ", done["when"], ":");
  $changes:show({@done["changes"], @done["notes"]});
  undo = tostr("@revert ", thing, part, " to ", done["undo_when"]);
  player:tell("To undo this: ", done["undo_options"] ? tostr("@remove ", thing, part) | undo);
endverb

verb "@unrecycle" any any any owner #3 perms "rd"
  // @unrecycle
  // @unrecycle THING
  // @unrecycle THING as PARENT
  // @unrecycle THING anew
  //   Lists what you have lately recycled, or brings one back with its verbs and
  //   properties, out of your quota. If its parent is gone, `as` gives it another.
  //   If its number is in use again, `anew` gives it a new one.

  if (!(text = $text:trim(argstr)))
    (gone = $past:recycled()) || $command:refuse("Nothing of yours has been recycled lately.");
    $changes:list(gone, 20, true);
    return player:tell("`@unrecycle #NUMBER` brings one back.");
  endif
  pattern = "^(\"[^\"]+\"|.+?)( +anew|)(?| +as +(.+)|())$";
  {name, anew, kind} = $past:recycled(text) ? {text, "", ""} | $text:parts(text, pattern);
  change = $command:need($past:match_recycled(name));
  options = ["new" -> !!anew];
  kind && (options["parents"] = $command:need($past:object(kind)));
  $restorer:unrecycle(change["object"], change["time"], options);
endverb
