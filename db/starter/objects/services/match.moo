object #11
name "Match"
parent #1
owner #3
flags readable

set description = "Finds what typed words mean. Where it cannot, it returns a string that says why."

verb nearby this none this owner #8 perms "rxd"
  // Lists what the player holds, and what is in the room.
  return {@player.contents, @valid(player.location) ? player.location.contents | {}};
endverb

verb names_of this none this owner #8 perms "rxd"
  // Lists an object's name and its first few aliases.
  {object} = args;
  aliases = `object.aliases ! E_PROPNF, E_PERM';
  return {object.name, @typeof(aliases) == LIST ? aliases[1..min($, 12)] | {}};
endverb

verb object this none this owner #8 perms "rxd"
  // Finds `me`, `here`, `#12`, `$room`, or a name among the given objects or else those nearby.
  // A whole name or alias beats the start of one.
  {text, ?among = this:nearby(), ?where = "You see no \"%\" here."} = args;
  text = $text:unquote(text);
  if (text == "me" || (text == "here" && valid(player.location)))
    return text == "me" ? player | player.location;
  elseif (match(text, "^#[0-9]+$"))
    return valid(toobj(text)) ? toobj(text) | tostr("There is no object ", text, ".");
  elseif (index(text, "$") == 1)
    object = `#0.(text[2..$]) ! E_PROPNF, E_PERM';
    return typeof(object) == OBJ && valid(object) ? object | tostr("There is no ", text, ".");
  endif
  found = text ? this:named(text, among) | {};
  if (!found && (bare = $text:parts(text, "^(?:the|an?|my) +(.+)")))
    found = this:named(bare[1], among);
  endif
  if (length(found) > 1)
    return tostr("Which do you mean: ", $text:titles(found, "or"), "?");
  endif
  return found ? found[1] | strsub(where, "%", text);
endverb

verb named this none this owner #8 perms "rxd"
  // Lists the objects that have that name or alias, or failing that, one that starts with it.
  {text, among} = args;
  whole = partial = {};
  for thing in (occupants(among, $player, 0, 1))
    for name in (this:names_of(thing))
      if (typeof(name) == STR && index(name, text) == 1)
        partial = setadd(partial, thing);
        whole = name == text ? setadd(whole, thing) | whole;
      endif
    endfor
  endfor
  // Players go by their names alone, which is quick in a crowd.
  for who in (occupants(among, $player))
    if (index(who.name, text) == 1)
      partial = setadd(partial, who);
      who.name == text && (whole = setadd(whole, who));
    endif
  endfor
  return whole || partial;
endverb

verb players_like this none this owner #3 perms "rxd"
  // Lists the players that have the text in their names.
  {text} = args;
  return text ? occupants(locate_by_name(text)) | {};
endverb

verb player_named this none this owner #8 perms "rxd"
  // Finds the player with just that name, in any case, or gives $nothing.
  {name} = args;
  for who in (this:players_like(name))
    if (who.name == name)
      return who;
    endif
  endfor
  return $nothing;
endverb

verb player this none this owner #8 perms "rxd"
  // Finds a player anywhere by name or number, or if allowed, a connected one by a name's start.
  {text, ?by_start = false} = args;
  if (text == "me" || match(text, "^#[0-9]+$"))
    who = this:object(text);
    return typeof(who) == STR || is_player(who) ? who | tostr(text, " is not a player.");
  elseif (valid(who = this:player_named(text)))
    return who;
  endif
  found = {};
  for who in (by_start ? this:players_like(text) | {})
    if (index(who.name, text) == 1 && typeof(`idle_seconds(who) ! E_INVARG') == INT)
      found = {@found, who};
    endif
  endfor
  if (length(found) > 1)
    return tostr("Which do you mean: ", $text:names(found, "or"), "?");
  endif
  return found ? found[1] | tostr("Nobody is called \"", text, "\".");
endverb

verb member this none this owner #8 perms "rxd"
  // Splits "lamp:rub" or "lamp.lit" into {object, ":" or ".", name}. Anything else is taken for an
  // object alone, and gives {object, "", ""}.
  {text} = args;
  parts = $text:parts(text, "^(.+?)(:|\\.)([^\\s:]+)$") || {text, "", ""};
  object = this:object(parts[1]);
  return typeof(object) == STR ? object | listset(parts, object, 1);
endverb

verb held this none this owner #8 perms "rxd"
  // Finds something that the player is carrying.
  {text} = args;
  thing = this:object(text, player.contents, "You are carrying no \"%\".");
  if (typeof(thing) == OBJ && thing.location != player)
    return tostr("You are not carrying ", $text:the(thing), ".");
  endif
  return thing;
endverb

verb definer this none this owner #3 perms "rxd"
  // Finds the object or ancestor that has a verb, as far as the caller may see. Failing that, it
  // gives the object itself.
  set_task_perms(caller_perms());
  {object, name} = args;
  for definer in (ancestors(object, true))
    if (`verb_info(definer, name) ! E_VERBNF, E_PERM' != E_VERBNF)
      return definer;
    endif
  endfor
  return object;
endverb

verb "verb writable_verb" this none this owner #3 perms "rxd"
  // Turns "lamp:rub" into {the object that defines it, "rub"}, if the caller may read it. To be
  // writable, it must also be on that very object.
  set_task_perms(caller_perms());
  {text} = args;
  found = this:member(text);
  if (typeof(found) == STR || found[2] != ":")
    return typeof(found) == STR ? found | "Name a verb as THING:VERB.";
  endif
  {object, mark, name} = found;
  definer = verb == "verb" ? this:definer(object, name) | object;
  info = `verb_info(definer, name) ! E_VERBNF, E_PERM';
  if (info == E_VERBNF)
    hint = $command:controls(object) ? tostr(" `@verb ", text, "` adds it.") | "";
    return tostr($text:title(object), " has no verb `", name, "`.", hint);
  elseif (info == E_PERM)
    return tostr(definer, ":", name, " is private.");
  elseif (verb != "verb" && info[1] != task_perms() && !task_perms().wizard && !index(info[2], "w"))
    return tostr(definer, ":", name, " is ", $text:name(info[1]), "'s.");
  endif
  return {definer, name};
endverb

verb task this none this owner #3 perms "rxd"
  // Finds a waiting task by its number, if it is the caller's to act on.
  set_task_perms(caller_perms());
  {text} = args;
  id = toint(text);
  if (tostr(id) != text || !valid_task(id) || id == task_id())
    return tostr("There is no task ", text, ". `@tasks` lists them.");
  endif
  return `task_info(id) ! E_PERM' ? id | tostr("Task ", id, " is not yours.");
endverb
