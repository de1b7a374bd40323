--- parse_json ignores a lowered limit, as explode does
items = "0,";
for step in [1..8]
  items = items + items;
endfor
pairs = "";
for key in [1..100]
  pairs = tostr(pairs, "\"", key, "\":0,");
endfor
for name in ({"max_string_concat", "max_list_value_bytes", "max_map_value_bytes"})
  add_property($server_options, name, 2000, {player, "r"});
endfor
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
load_server_options();
return {length(explode(items, ",")), length(parse_json("[" + items + "0]")),
        length(parse_json("{" + pairs + "\"a\":0}")), length(parse_json("[[" + items + "0]]")[1])};
=> {256, 257, 101, 257}

--- so do builtins that are given a string that is over the limit
text = "a b ";
for step in [1..10]
  text = text + text;
endfor
json = "\"" + text + "\"";
add_property($server_options, "max_string_concat", 2000, {player, "r"});
load_server_options();
return {length(parse_json(json)), length(generate_json(text)), length(url_encode(text)),
        length(url_decode(text)), length(pcre_replace(text, "s/x/y/")), length(reverse(text)),
        length(strtr(text, "a", "c")), length(parse_ansi(text)), length(remove_ansi(text)),
        length(argon2("word", text, 1, 8)) > 4096};
=> {4096, 4098, 8192, 4096, 4096, 4096, 4096, 4096, 4096, 1}

--- so do the builtins of PCRE
text = "a ";
for step in [1..9]
  text = text + text;
endfor
for name in ({"max_string_concat", "max_list_value_bytes", "max_map_value_bytes"})
  add_property($server_options, name, 2000, {player, "r"});
endfor
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
load_server_options();
for count in [1..5]
  pcre_match("a", tostr(count, text));
endfor
return {length(pcre_match(text, "a")), length(pcre_replace(text, "s/a/aaaa/g")),
        length(pcre_cache_stats())};
=> {512, 2560, 6}

--- so do the listings of a verb, and + on a list, but not @
add_verb(#2, {player, "rxd", "long"}, {"this", "none", "this"});
lines = {"x = 1;"};
for step in [1..8]
  lines = lines + lines;
endfor
set_verb_code(#2, "long", lines);
for name in ({"max_string_concat", "max_list_value_bytes", "max_map_value_bytes"})
  add_property($server_options, name, 2000, {player, "r"});
endfor
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
load_server_options();
return {length(verb_code(#2, "long")), length(disassemble(#2, "long")) >= 256,
        length(lines + lines), length(lines + "x"), `{"x", @lines} ! ANY'};
=> {256, 1, 512, 257, E_QUOTA}

--- the builtins that ToastStunt holds to a lowered limit are held to it
text = "a ";
for step in [1..9]
  text = text + text;
endfor
for name in ({"max_string_concat", "max_list_value_bytes", "max_map_value_bytes"})
  add_property($server_options, name, 2000, {player, "r"});
endfor
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
load_server_options();
return {`decode_binary(text, 1) ! ANY', `strsub(text, "a", "aaaa") ! ANY', `random_bytes(3000) ! ANY',
        `encode_base64(text + text[1..700]) ! ANY', `substitute("%0%0", match(text, ".*")) ! ANY'};
=> {E_QUOTA, E_QUOTA, E_QUOTA, E_QUOTA, E_QUOTA}

--- those that ignore a lowered limit stop at the default
text = "\"";
for step in [1..16]
  text = text + text;
endfor
half = {text};
for step in [1..9]
  half = half + half;
endfor
add_property($server_options, "max_string_concat", 2000, {player, "r"});
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
load_server_options();
return {`pcre_replace(text, "s/./$`/g") ! ANY', `pcre_match(text, "(?=(.*))(?=(.*)).") ! ANY',
        `generate_json(half) ! ANY', `half + half ! ANY'};
=> {E_QUOTA, E_QUOTA, E_QUOTA, E_QUOTA}

--- parse_json stops at the default, unless the world has raised the limit
items = "[],";
for step in [1..21]
  items = items + items;
endfor
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
add_property($server_options, "max_list_value_bytes", 10000000, {player, "r"});
json = "[" + items + "0]";
load_server_options();
refused = `parse_json(json) ! ANY';
$server_options.max_list_value_bytes = 0;
load_server_options();
return {refused, length(parse_json(json))};
=> {E_QUOTA, 2097153}
