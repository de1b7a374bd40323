object #16
name "Login"
parent #1
owner #3
flags readable

property welcome owner #3 perms "r" = {
  "Welcome to mood, a world that you build from inside.",
  "  create NAME     makes a character",
  "  connect NAME    plays one that you have",
  "Each asks for a password, or takes it after the name. `quit` leaves.",
}
property open owner #3 perms "r" = true
property programmers owner #3 perms "r" = "local"
property starts owner #3 perms "r" = 0

set description = "Greets connections, makes players and logs them in."

verb parse this none this owner #3 perms "rxd"
  // Splits a line into {command, name}, and holds the rest as a password.
  caller_perms().wizard || raise(E_PERM);
  line = $text:cut(args[1], 1000);
  {command, name, password} = $text:parts(line, "^\\s*(\\S+)\\s*(\\S*)(.*)") || {"", "", ""};
  for known in ({"connect", "create", "quit", "@quit", "help"})
    if (length(command) >= 2 && index(known, command) == 1)
      known in {"connect", "create"} && $passwords:hold(password);
      return {known, $text:unquote(name)};
    endif
  endfor
  // An unknown word could be a password that came too early.
  return {command ? "unknown" | "help", ""};
endverb

verb serve this none this owner #3 perms "rxd"
  // Carries out a command for a connection that has not logged in.
  caller_perms().wizard || raise(E_PERM);
  {connection, command, name} = args;
  if (command == "help")
    for line in (this.welcome)
      notify(connection, line);
    endfor
  elseif (command in {"quit", "@quit"})
    boot_player(connection);
  elseif (!name)
    notify(connection, "Type `create NAME` to make a character, or `connect NAME` to play one.");
  elseif (typeof(who = $passwords:converse(connection, this, command, name)) == OBJ)
    // A verb that has waited can no longer log a player in by returning them.
    `switch_player(connection, who) ! E_INVARG';
  endif
endverb

verb connect this none this owner #3 perms "rxd"
  // Returns the player with that name, once the password is right.
  caller_perms().wizard || raise(E_PERM);
  {connection, name} = args;
  who = $match:player_named(name);
  if (!valid(who))
    raise("refused", "Nobody has that name. `create NAME` makes a character.");
  elseif (!`who.password ! E_PROPNF')
    raise("refused", "That character has no password yet. `mood passwd` sets one.");
  endif
  $passwords:held() || $passwords:ask(connection, "Password: ");
  $passwords:check(connection, who);
  return who;
endverb

verb create this none this owner #3 perms "rxd"
  // Returns a new player with that name.
  caller_perms().wizard || raise(E_PERM);
  {connection, name} = args;
  this.open || raise("refused", "This world is not taking new characters.");
  (fault = this:fault_in_name(name)) && raise("refused", fault);
  is_local = match(connection_name(connection, 1), "^%(127%.%|::1$%)");
  if (!is_local)
    key = tostr("characters from ", $throttle:source(connection));
    if (wait = $throttle:wait(key, 5))
      raise("refused", tostr("Too many new characters. Try again in ", $text:duration(wait), "."));
    endif
    $throttle:count(key);
  endif
  hash = $passwords:choose(connection);
  // Someone may have taken the name meanwhile.
  (fault = this:fault_in_name(name)) && raise("refused", fault);
  who = create($player, $nothing);
  who.name = name;
  who.password = hash;
  who.programmer = this.programmers == "all" || (this.programmers == "local" && is_local);
  set_player_flag(who, true);
  return who;
endverb

verb fault_in_name this none this owner #8 perms "rxd"
  // Says why a player may not take a name, if there is a reason.
  {name, ?who = $nothing} = args;
  // Invisible letters, and letters of two scripts, could make one name pass for another.
  invisible = "(*UTF)[\\x{34F}\\x{115F}\\x{1160}\\x{17B4}\\x{17B5}\\x{180B}-\\x{180F}\\x{3164}"
              + "\\x{FFA0}\\x{FE00}-\\x{FE0F}\\x{E0100}-\\x{E01EF}]";
  if (!pcre_match(name, "^\\pL[\\pL\\pM\\p{Nd}_'-]{0,23}\\z") || pcre_match(name, invisible))
    return "A name is one word of up to 24 letters and digits, and starts with a letter.";
  elseif (!pcre_match(name, "^(*script_run:.+)\\z"))
    return "A name may be in any script, but only in one.";
  elseif (name in {"me", "here", "you", "off", $caretaker.name})
    return "That name is reserved.";
  endif
  holder = $match:player_named(name);
  return valid(holder) && holder != who ? "That name is taken." | "";
endverb
