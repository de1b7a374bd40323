A crowd's command, and large worlds.

=== #2:prepare
add_property(#1, "note", "", {player, "rw"});
add_property(#0, "thing", create(#1), {player, "r"});
add_property(#0, "marked", 0, {player, "r"});
add_property(#0, "big", {}, {player, "r"});
for i in [1..40]
  add_property($thing, tostr("field", i), i, {player, "rc"});
endfor

=== #1:store
player.note = argstr;
notify(player, "stored " + player.note);

=== $thing:weight
return this.field20;

=== #2:populate
{count} = args;
for i in [1..count]
  thing = create($thing);
  thing.name = tostr("thing ", i);
  i % 10000 || suspend(0);
endfor
return count;

=== #2:look_up
"Property reads and verb calls over a thousand objects spread through the world.";
{rounds, churn, population} = args;
first = toint($thing) + 1;
step = population / 1000;
sum = 0;
for round in [1..rounds]
  for i in [0..999]
    thing = toobj(first + i * step);
    sum = sum + thing.field40 + thing:weight();
    churn && i % 10 == 0 && recycle(create($thing));
  endfor
endfor
return sum;

=== #1:mark
"Changes a row that has not been changed for a while, so that its past must be saved each time.";
$marked = $marked % 20000 + 1;
toobj(toint($thing) + $marked).field1 = argstr + tostr(time());
notify(player, "stored " + argstr);

=== #1:make
create($thing).name = argstr;
notify(player, "stored " + argstr);

=== #1:delay
fork (3600)
endfork
notify(player, "stored " + argstr);

=== #2:change_all
{count} = args;
for i in [1..count]
  thing = toobj(toint($thing) + i);
  thing.field2 = thing.field2 + 1;
  i % 10000 || suspend(0);
endfor
return count;
