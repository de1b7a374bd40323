object #37
name "Changes"
parent #1
owner #3
flags readable

property most_lines owner #3 perms "r" = 200
property most_parts owner #3 perms "r" = 100

set description = "Shows changes: those that history() lists, and those between then and now."

verb is_secret this none this owner #8 perms "rxd"
  // Whether a part may hold a password's hash, which no command shows even to a wizard.
  {thing, part} = args;
  return part == ".password" && (!valid(thing) || isa(thing, $player));
endverb

verb deliberate this none this owner #3 perms "rxd"
  // Leaves out the changes that come of moving about and of counting quota, and with a player,
  // those that others made.
  caller_perms().wizard || raise(E_PERM);
  {changes, ?who = $nothing} = args;
  kept = {};
  for change in (changes)
    is_routine = change["part"] in {".location", ".last_room", ".ownership_quota"};
    if (!is_routine && maphaskey(change, "object") && who in {$nothing, change["player"]})
      kept = {@kept, change};
    endif
    suspend_if_needed();
  endfor
  return kept;
endverb

verb line this none this owner #8 perms "rxd"
  // Sums up a change in a line that starts with its time.
  {change, is_named} = args;
  {thing, part} = {change["object"], change["part"]};
  what = tostr(is_named || !part ? change["name"] + " " | "", thing, part, " ", change["change"]);
  // A command goes by its name alone.
  {definer, name} = $text:parts(change["task"], "^(#\\d+):(.+)") || {"#-1", ""};
  how = toobj(definer) in parents($player) ? name | change["task"];
  who = valid(change["player"]) ? " by " + $text:name(change["player"]) | "";
  summary = part && !this:is_secret(thing, part) ? change["summary"] | "";
  return tostr(change["when"], "  ", what, who, how && " (" + how + ")", summary && ": ", summary);
endverb

verb list this none this owner #3 perms "rxd"
  // Shows the first so many changes, and if asked, their objects' names.
  caller_perms().wizard || raise(E_PERM);
  {changes, most, is_named} = args;
  for change in (changes[1..min($, most)])
    player:tell("  ", this:line(change, is_named));
    suspend_if_needed();
  endfor
  length(changes) > most && player:tell("Those are only the latest ", most, ".");
endverb

verb show this none this owner #3 perms "rxd"
  // Shows the first lines of a report, and counts the rest.
  caller_perms().wizard || raise(E_PERM);
  {lines} = args;
  for line in (lines[1..min($, this.most_lines)])
    player:tell("  ", line);
    suspend_if_needed();
  endfor
  more = length(lines) - this.most_lines;
  more > 0 && player:tell("  and ", $text:counted(more, "more line"), ".");
endverb

verb compare this none this owner #3 perms "rxd"
  // Gives {the moment used, lines that say how a part has changed since}, or refuses.
  caller_perms().wizard || raise(E_PERM);
  {thing, part, when} = args;
  {was_there, then} = $past:ask("read_past", thing, part, when);
  if (!was_there)
    then[1] in {E_PROPNF, E_VERBNF} || $past:refuse(then, thing, part);
    // This refuses a name that is mistyped or inherited.
    $past:need("history", thing, part, ["limit" -> 1]);
    head = $past:need("read_past", thing, "", when);
    return {head["when"], this:of_part(thing, part, when)};
  elseif (part)
    return {then["when"], this:of_part(thing, part, then["time"])};
  endif
  now = $past:need("read_past", thing, "", "now");
  lines = this:between(then, now);
  parts = this:parts(thing, then, now);
  for each in (parts[1..min($, this.most_parts)])
    found = this:is_secret(thing, each) ? {} | this:of_part(thing, each, then["time"]);
    lines = found ? {@lines, tostr(thing, each), @found} | lines;
  endfor
  if (length(parts) > this.most_parts)
    lines = {@lines, tostr("Only ", this.most_parts, " of its parts were compared.")};
  endif
  return {then["when"], lines};
endverb

verb parts this none this owner #3 perms "rxd"
  // Lists the parts that an object had in either of two views, and the properties it inherits.
  caller_perms().wizard || raise(E_PERM);
  set_task_perms(player);
  {thing, then, now} = args;
  names = {@then["properties"], @now["properties"]};
  for ancestor in (`ancestors(thing) ! E_INVARG => {}')
    names = {@`properties(ancestor) ! E_PERM => {}', @names};
  endfor
  parts = {};
  for name in (names[1..min($, 500)])
    parts = setadd(parts, "." + name);
  endfor
  for names in ({@then["verbs"], @now["verbs"]}[1..min($, 500)])
    parts = setadd(parts, ":" + {@explode(names), ""}[1]);
  endfor
  return parts;
endverb

verb of_part this none this owner #3 perms "rxd"
  // Says how a property or a verb has changed since a time, as far as the player may read it.
  caller_perms().wizard || raise(E_PERM);
  {thing, part, when} = args;
  views = {};
  for moment in ({when, "now"})
    {is_there, view} = $past:ask("read_past", thing, part, moment);
    if (!is_there && !(view[1] in {E_PROPNF, E_VERBNF}))
      return {"It can't be compared: " + view[2]};
    endif
    views = {@views, is_there ? view | []};
  endfor
  {then, now} = views;
  return {@!then && now ? {"added"} | {}, @then && !now ? {"removed"} | {}, @this:between(@views)};
endverb

verb between this none this owner #8 perms "rxd"
  // Says how two answers of read_past() differ. One that is [] stands for something absent.
  {then, now} = args;
  lines = {};
  for old, key in (then && now ? then | [])
    is_listed = !(key in {"time", "when", "clear", "code", "value", "properties", "verbs"});
    if (is_listed && maphaskey(now, key) && !equal(old, now[key]))
      lines = {@lines, tostr(key, ": ", $text:literal(old), " -> ", $text:literal(now[key]))};
    endif
  endfor
  try
    return {@lines, @diff_lines(this:text_of(then), this:text_of(now))};
  except (E_INVARG, E_QUOTA)
    return {@lines, "It is too large to compare."};
  endtry
endverb

verb text_of this none this owner #8 perms "rxd"
  // A verb's code, or a property's value with a line for each item if it is a short list.
  {view} = args;
  if (!maphaskey(view, "value"))
    return `view["code"] ! E_RANGE => {}';
  elseif (typeof(value = view["value"]) != LIST || !value || length(value) > 500)
    return {toliteral(value)};
  endif
  lines = {"{"};
  for item in (value)
    lines = {@lines, tostr("  ", toliteral(item), ",")};
  endfor
  return {@lines, "}"};
endverb
