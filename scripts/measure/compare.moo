The verbs that scripts/compare runs generated programs with.

=== #2:prepare
add_property(#2, "p", 0, {player, "rw"});
add_property(#2, "q", 0, {player, "rw"});
add_property(#2, "first_p", 0, {player, "r"});
add_verb(#2, {player, "rxd", "subject"}, {"this", "none", "this"});
add_verb(#2, {player, "rx", "quiet"}, {"this", "none", "this"});
set_verb_code(#2, "quiet", {"return {1 / 0, args[1]};"});

=== #1:subject
return {"passed", @args};

=== #2:echo
return args;

=== #2:fail
try
  raise(E_INVARG, "failed", args);
finally
  this.q = {@args, 1};
endtry

=== #2:context
return {player, caller, dobjstr, INT, verb};

=== #2:attempt
{perms, source} = args;
if (messages = set_verb_code(this, "subject", source))
  return messages;
endif
set_verb_info(this, "subject", {player, perms, "subject"});
this.p = this.first_p;
this.q = "text";
before = ticks_left();
try
  outcome = this:subject(1, "two");
except error (ANY)
  outcome = {"raised", error};
endtry
used = before - ticks_left();
return {used, outcome, this.p, this.q, verb_code(this, "subject", 0, 1)};
