object #36
name "Past"
parent #1
owner #3
flags readable

property ways_forward owner #3 perms "r" = [
  "new" -> "`@unrecycle THING anew` gives it a new number.",
  "parents" -> "`@unrecycle` a lost parent first, or see `help @unrecycle` to choose another.",
  "remove" -> "`@history THING` shows when it came, and `@remove` or `@recycle` takes it away.",
]

set description = {
  "Asks the world's history on the player's behalf, and finds what they mean in it.",
  "A part is \"\" for a whole object, or else \".PROPERTY\" or \":VERB\".",
}

verb ask this none this owner #3 perms "rxd"
  // Calls one of the history's builtins with the player's rights. Returns {true, its answer}, or
  // {false, {error, message, ways forward}}.
  caller_perms().wizard || raise(E_PERM);
  {builtin, @arguments} = args;
  if (!history_range()["enabled"])
    $command:refuse("This world keeps no history. Whoever runs the server can turn it on.");
  endif
  // A restore names the player in its option "as", which only a wizard's code may give.
  if (builtin != "restore_past" || !maphaskey(arguments[4], "as"))
    set_task_perms(player);
  endif
  // The builtin waits, and the player's next commands must not overtake this one.
  is_flowing = `!connection_options(player, "hold-input") ! E_INVARG';
  is_flowing && set_connection_option(player, "hold-input", 1);
  try
    try
      return {true, call_function(builtin, @arguments)};
    except error (ANY)
      return {false, error[1..3]};
    endtry
  finally
    is_flowing && `set_connection_option(player, "hold-input", 0) ! E_INVARG';
  endtry
endverb

verb need this none this owner #3 perms "rxd"
  // Like ask(), but returns just the answer, and refuses if there is none.
  caller_perms().wizard || raise(E_PERM);
  {is_answered, answer} = this:ask(@args);
  return is_answered ? answer | this:refuse(answer, args[2], args[3]);
endverb

verb refuse this none this owner #8 perms "rxd"
  // Refuses with a builtin's error about a part. Advice that is meant for code is replaced.
  {error, thing, part} = args;
  {code, message, ways} = error;
  advice = "";
  if (code == E_QUOTA && index(message, "quota of objects"))
    $command:refuse("Your quota is used up. `@recycle` something, or ask a wizard for more.");
  elseif (typeof(ways) == LIST && ways)
    message = explode(message, ";")[1];
    advice = `this.ways_forward[ways[1]] ! E_RANGE => "Ask a wizard."';
  elseif (index(message, "did not exist then"))
    advice = tostr("`@history ", thing, "` shows when it changed.");
  endif
  message = strsub(message, tostr(code, ": "), "");
  message = index(message, "as of ") == 1 ? "A" + message[2..$] | "That won't work: " + message;
  $command:refuse(message, ".", advice && " ", strsub(advice, "THING", tostr(thing, part), true));
endverb

verb object this none this owner #3 perms "rxd"
  // Like $match:object(), but it also finds the player's own things, wherever they are.
  caller_perms().wizard || raise(E_PERM);
  text = $text:unquote(args[1]);
  found = $match:object(text, $match:nearby(), "");
  if (typeof(found) == OBJ || found)
    return found;
  endif
  // There may be too many to match in one turn, so the likely ones are picked out first.
  bare = {@$text:parts(text, "^(?:the|an?|my) +(.+)"), text}[1];
  likely = {};
  for thing in (owned_objects(player)[1..min($, 500)])
    suspend_if_needed();
    if (valid(thing) && ($match:named(text, {thing}) || $match:named(bare, {thing})))
      is_whole = text in $match:names_of(thing) || bare in $match:names_of(thing);
      likely = is_whole ? {thing, @likely} | {@likely, thing};
    endif
  endfor
  absent = "You neither see nor own any \"%\".";
  return `$match:object(text, likely[1..min($, 8)], absent) ! E_INVARG => "That has just gone."';
endverb

verb readings this none this owner #8 perms "rxd"
  // Lists the first few ways to split a line into {name, part, time}, the longest name first.
  {text} = args;
  joint = " +(?:(?:at|to|since|from) +|(?=[-@]?\\d|an? |yesterday|today|now$))";
  splits = {{text, ""}};
  for found in (pcre_match(text, joint)[1..min($, 4)])
    {first, last} = found["0"]["position"];
    splits = listinsert(splits, {text[1..first - 1], text[last + 1..$]}, 2);
  endfor
  readings = {};
  for split in (splits)
    {name, part} = $text:parts(split[1], "^(.+?)([:.][^\\s:\"]+|)$");
    // A dot or a colon may belong to the name, as in "notes.txt".
    readings = setadd({@readings, {split[1], "", split[2]}}, {name, part, split[2]});
  endfor
  return readings;
endverb

verb subject this none this owner #3 perms "rxd"
  // Turns "lamp:rub to 2h" into {object, ":rub", "2h"}, or refuses. It may have been recycled.
  caller_perms().wizard || raise(E_PERM);
  readings = this:readings($text:cut(args[1], 500));
  for reading in (readings)
    {name, part, when} = reading;
    thing = match(name, "^#[0-9]+$") ? toobj(name) | this:object(name);
    if (typeof(thing) == OBJ)
      // A verb may be the player's though its object is not.
      valid(thing) && index(part, ":") != 1 && $command:require_owner(thing);
      $changes:is_secret(thing, part) && $command:refuse("A password's past is shown to nobody, ",
                                                         "and never comes back. See `@password`.");
      return {thing, part, when};
    endif
    index(thing, "Which ") == 1 && $command:refuse(thing);
    suspend_if_needed();
  endfor
  for reading in (readings)
    if (this:recycled(reading[1]))
      return listset(reading, $command:need(this:match_recycled(reading[1]))["object"], 1);
    endif
  endfor
  $command:refuse(thing);
endverb

verb require_living this none this owner #3 perms "rxd"
  // Refuses if the object is gone.
  caller_perms().wizard || raise(E_PERM);
  {thing} = args;
  if (!valid(thing))
    $command:need(this:match_recycled(tostr(thing)));
    $command:refuse(thing, " has been recycled. `@unrecycle ", thing, "` brings it back.");
  endif
endverb

verb last_change this none this owner #3 perms "rxd"
  // Gives the time of a part's latest change, or refuses. A whole object's moves do not count.
  caller_perms().wizard || raise(E_PERM);
  {thing, part} = args;
  changes = this:need("history", thing, part, ["limit" -> part ? 20 | 1000]);
  changes = part ? changes | $changes:deliberate(changes);
  if (length(changes) > 1 && index(part, ":") == 1)
    // A verb goes and comes with its recycled object, which makes no new version of it.
    upheavals = {@this:need("history", thing, "", ["change" -> "created"]),
                 @this:need("history", thing, "", ["change" -> "recycled"])};
    times = slice(upheavals, "time");
    while (length(changes) > 1 && changes[1]["change"] != "changed" && changes[1]["time"] in times)
      changes = changes[2..$];
    endwhile
  endif
  if (!changes || changes[1]["change"] == "created")
    $command:refuse(thing, part, " has no change on record",
                    changes ? " since it was made at " + changes[1]["when"] | "", ".");
  endif
  return changes[1]["time"];
endverb

verb recycled this none this owner #3 perms "rxd"
  // Lists the latest recycling of each object that the player may see and that has not come back.
  // With a name, it lists those that had it, or failing that, had a word that starts with it.
  caller_perms().wizard || raise(E_PERM);
  name = args ? $text:unquote(args[1]) | "";
  whole = partial = seen = {};
  for change in (this:need("history", $nothing, "", ["change" -> "recycled", "limit" -> 500]))
    thing = `change["object"] ! E_RANGE => $nothing';
    is_back = valid(thing) && (thing.name == change["name"] || thing.owner == change["player"]);
    if (thing != $nothing && !is_back && !(thing in seen))
      change["name"] == name && (whole = {@whole, change});
      index(" " + change["name"], " " + name) && (partial = {@partial, change});
    endif
    seen = {@seen, thing};
    suspend_if_needed();
  endfor
  return name && whole ? whole | partial;
endverb

verb match_recycled this none this owner #3 perms "rxd"
  // Finds the recycling of the object with that name or number, or returns a string that says why
  // it cannot.
  caller_perms().wizard || raise(E_PERM);
  {text} = args;
  if (match(text, "^#[0-9]+$"))
    found = this:need("history", toobj(text), "", ["change" -> "recycled", "limit" -> 1]);
  else
    text = $text:unquote(text);
    found = text ? this:recycled(text) | {};
    if (!found && (bare = $text:parts(text, "^(?:the|an?|my) +(.+)")))
      found = this:recycled(bare[1]);
    endif
  endif
  if (length(found) > 1)
    titles = {};
    for change in (found[1..min($, 10)])
      titles = {@titles, tostr(change["name"], " (", change["object"], ")")};
    endfor
    return tostr("Which do you mean: ", $text:list(titles, "or"), "?");
  endif
  return found ? found[1] | tostr("You have no recycled \"", text, "\". `@unrecycle` lists them.");
endverb
