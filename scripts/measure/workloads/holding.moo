Values of tens of megabytes, and programs that hold or copy much.

=== #2:prepare
add_property(#0, "counter", 0, {player, "rw"});
add_property(#0, "big", 0, {player, "rw"});
add_property(#0, "box", create(#1), {player, "r"});
$box.f = 1;
add_property($box, "held", 0, {player, "rwc"});
add_property($box, ":held", 0, {player, "rw"});
add_property($box, ":count", 0, {player, "rw"});

=== $box:make
return new_waif();

=== #2:text
"Random letters and digits, as many as asked for.";
{size} = args;
text = "";
while (length(text) < size)
  text = text + encode_base64(random_bytes(7500));
endwhile
return text[1..size];

=== #2:strings
list = {};
for i in [1..44000]
  list = {@list, this:text(1000)};
endfor
return list;

=== #2:numbers
list = {};
for i in [1..2800000]
  list = {@list, i};
endfor
return list;

=== #2:entries
map = [];
for i in [1..290000]
  map[i] = string_hash(tostr(i)) + string_hash(tostr(-i), "md5");
endfor
return map;

=== #2:nested
list = {};
for i in [1..200]
  row = {};
  for j in [1..200]
    row = {@row, this:text(1100)};
  endfor
  list = {@list, row};
endfor
return list;

=== #2:flood_of_tasks
s = this:text(131072);
for i in [1..8000]
  fork (tofloat(i) / 1250.0)
    t = s + tostr(i);
    suspend();
  endfork
endfor

=== #2:fill_objects
"Gives 600 objects a megabyte each.";
s = this:text(1048576);
for i in [1..600]
  create($box).held = tostr(i) + s[i..$];
  suspend(0);
endfor

=== #2:rename
fork (0)
  set_property_info($box, "held", {player, "rwc", "renamed"});
endfork

=== #2:fill_channel
s = this:text(131072);
channel = channel_create(10000);
fork (0)
  for i in [1..400]
    channel_send(channel, s + tostr(i));
    suspend(0);
  endfor
endfork

=== #2:make_text
$big = this:text(32000000);

=== #2:wake_often
s = $big;
$big = 0;
fork (0)
  while (1)
    suspend(0.1);
  endwhile
endfork
