object #17
name "Help"
parent #1
owner #3
flags readable

property topics owner #3 perms "r" = [
  "moo" -> {
    "Verbs are written in MOO. Try a line by typing it after a semicolon:",
    "  ;length(\"héllo\") * 2",
    "  ;for n in [1..3] player:tell(n, \" squared is \", n * n); endfor",
    "In a verb, `this` is its object, `player` typed the command, and `argstr` is",
    "what followed the first word. These come with the world:",
    "  player:tell(...)             shows a line to the player",
    "  player:ask(QUESTION)         waits for their answer",
    "  ROOM:announce(...)           shows a line to the others in a room",
    "  ROOM:announce_all(...)       to everyone there; a thing has this verb too",
    "And these are called if you write them, with `@verb THING:NAME this none this`:",
    "  :look_self()                 when someone looks at it",
    "  :hear(SPEAKER, TEXT)         when someone speaks in the same room",
    "  :accept(WHAT)                on a room; return false to keep WHAT out",
    "  :enterfunc(WHAT), :exitfunc  on a room, after WHAT comes or goes",
    "Every command here is a verb that you can read: try `@list me:say`.",
  },
  "objects" -> {
    "Everything is an object with a number, an owner, properties and verbs.",
    "In a command, name one in any of these ways:",
    "  bell, brass bell, bra   something near you, by its name or the start of it",
    "  me, here                yourself, and the room",
    "  #40                     anything, by the number that `@quota` lists",
    "  $room                   one of the world's own, as `@show #0` lists them",
    "You can change only what you own. To keep a thing where you drop it, type",
    "`@property bell.portable = false`.",
  },
  "tasks" -> {
    "Code that waits is a task, and goes on even after a restart. The Engine Room,",
    "east of the Workshop, has an example of each way to wait:",
    "  @list kettle:boil    fork: run something later",
    "  @list sphinx:greet   read: wait for a player's answer",
    "  @list clock:wind     a timer: keep to a schedule, until cancelled",
    "  @list tube:watch     a channel: hand values from one task to another",
    "`@tasks` lists your own.",
  },
  "tutorial" -> {
    "Build a room, make a thing, and teach it a verb:",
    "",
    "  @dig Moonlit Garden",
    "  @describe here as Jasmine climbs an old brick wall.",
    "  @create brass bell",
    "  @verb bell:ring",
    "  @program bell:ring",
    "  this:announce_all(player.name, \" rings the bell. Dong!\");",
    "  .",
    "  ring bell",
    "",
    "The lone dot ends the code. Then try `help objects` and `help moo`.",
  },
  "undo" -> {
    "The world remembers how your things were, so most mistakes can be undone:",
    "  @history                 lists your latest changes",
    "  @history bell            lists those to one thing, each with its time",
    "  @diff bell:ring          shows the last change to a verb",
    "  @revert bell:ring        undoes it, even if it was `@remove`",
    "  @revert bell.description to 21:30",
    "  @revert bell to 2h       makes all of it as it was two hours ago",
    "  @unrecycle bell          undoes `@recycle`",
    "A TIME is like `10 minutes ago`, `2h`, `21:30` or `2026-12-19 21:30`, in the",
    "server's zone. One copied from `@history` means just before that change.",
    "Changes within one second may count as one. Older ones merge into minutes and",
    "then hours, and are dropped in the end, so each answer names the time it used.",
  },
]

set description = "A command's help is its verb's opening comment. The rest is in `topics`."

verb comment this none this owner #8 perms "rxd"
  // Lists the lines of the comment that a verb opens with.
  {object, name} = args;
  lines = {};
  for line in (`verb_source(object, name) ! E_VERBNF, E_PERM => {}')
    if (index(line, "//") != 1)
      break;
    endif
    lines = {@lines, line[index(line, "// ") == 1 ? 4 | 3..$]};
  endfor
  return lines;
endverb

verb commands this none this owner #8 perms "rxd"
  // Lists the first name of each verb on an object that is only for typing.
  {object} = args;
  names = {};
  for position in [1..length(verbs(object))]
    {owner, permissions, all_names} = verb_info(object, position);
    if (!index(permissions, "x"))
      names = {@names, strsub(explode(all_names)[1], "*", "")};
    endif
  endfor
  return names;
endverb

verb definer_of this none this owner #8 perms "rxd"
  // Finds the set of commands that has this one, or gives $nothing.
  {name} = args;
  for set in (parents($player))
    if ((info = `verb_info(set, name) ! E_VERBNF') && !index(info[2], "x"))
      return set;
    endif
  endfor
  return $nothing;
endverb

verb form this none this owner #8 perms "rxd"
  // Shows how to type a verb's command, as "`rub lamp`". Gives "" for one that only code calls.
  {thing, definer, descriptor} = args;
  arguments = `verb_args(definer, descriptor) ! E_VERBNF, E_PERM';
  if (!arguments || arguments == {"this", "none", "this"})
    return "";
  endif
  {direct, preposition, indirect} = arguments;
  is_own = thing == player || isa(thing, $room);
  if (!is_own && direct != "this" && indirect != "this")
    return "";
  endif
  name = thing == player ? "me" | (is_own ? "here" | $text:name(thing));
  words = ["this" -> " " + name, "any" -> " TEXT", "none" -> ""];
  form = strsub(explode(verb_info(definer, descriptor)[3])[1], "*", "") + words[direct];
  if (preposition != "none" && (preposition != "any" || indirect == "this"))
    joint = `["any" -> "with", "at/to" -> "to"][preposition] ! E_RANGE';
    form = tostr(form, " ", joint || explode(preposition, "/")[1], words[indirect]);
  endif
  return tostr("`", $text:cut(form, 100), "`");
endverb

verb uses this none this owner #8 perms "rxd"
  // Lists the commands that an object answers to, or with a word, the one of that name.
  {thing, ?word = ""} = args;
  forms = {};
  for definer in (ancestors(thing, true)[1..min($, 5)])
    if (definer in {$player, $thing, $room, $root})
      break;
    endif
    count = word ? 1 | min(`length(verbs(definer)) ! E_PERM => 0', 20);
    for position in [1..count]
      if (form = this:form(thing, definer, word || position))
        forms = setadd(forms, form);
      endif
    endfor
  endfor
  return forms;
endverb

verb verb_line this none this owner #3 perms "rxd"
  // Sums up a verb in a line, as far as the caller may see it.
  set_task_perms(caller_perms());
  {object, descriptor} = args;
  info = `verb_info(object, descriptor) ! E_PERM';
  if (!info)
    return tostr(object, ":", descriptor, " is private");
  endif
  {owner, permissions, names} = info;
  {direct, preposition, indirect} = verb_args(object, descriptor);
  return tostr(object, ":", strsub(names, " ", ","), " ", direct, " ", preposition, " ", indirect,
               " (", $text:name(owner), "'s, ", permissions, ")");
endverb

verb property_line this none this owner #3 perms "rxd"
  // Shows a property's value if the caller may read it. A password's hash is shown to nobody.
  set_task_perms(caller_perms());
  {object, name} = args;
  try
    name == "password" && isa(object, $player) && raise(E_PERM);
    return tostr(".", name, " = ", $text:literal(object.(name)));
  except (E_PERM)
    return tostr(".", name, " is private");
  except (E_PROPNF)
    return "";
  endtry
endverb
