--- index counts from after the skipped characters
return {index("abcABC", "B"), index("abcABC", "B", 1), index("abcabc", "b", 0, 2),
        index("ab", ""), index("ab", "", 0, 3)};
=> {2, 5, 3, 1, 0}

--- rindex can leave out the end
return {rindex("abcabc", "B"), rindex("abcabc", "b", 0, -2), rindex("ab", ""),
        rindex("ab", "a", 0, -3)};
=> {5, 2, 3, 0}

--- index refuses a negative skip
return index("a", "a", 0, -1);
!! E_INVARG

--- strsub replaces without overlap
return {strsub("aAaaa", "aa", "-"), strsub("aAa", "a", "", 1), strsub("x", "y", "z")};
=> {"--a", "A", "x"}

--- strsub refuses an empty needle
return strsub("a", "", "b");
!! E_INVARG

--- strtr keeps case and drops what has no partner
return {strtr("Hello", "hlo", "jy"), strtr("Hello", "hl", "JY", 1)};
=> {"Jeyy", "HeYYo"}

--- strcmp minds case
return {strcmp("B", "a"), strcmp("a", "a"), strcmp("ab", "a")};
=> {-1, 0, 1}

--- explode drops empty pieces unless told to keep them
return {explode(" a  b"), explode(",a,", ",;", 1), explode(""), explode("", " ", 1)};
=> {{"a", "b"}, {"", "a", ""}, {}, {""}}

--- parse_ansi turns known tags into codes
return encode_binary(parse_ansi("[RED]a[b:cyan][x][re[null]d]"));
=> "~1B[31ma~1B[46m[x][red]"

--- remove_ansi removes only known tags
return remove_ansi("[bold]a[x][gr[red]een][random]");
=> "a[x]"

--- encode_binary flattens its arguments
return encode_binary("a~", {10, {255}});
=> "a~7E~0A~FF"

--- encode_binary refuses what is no byte
return encode_binary(256);
!! E_INVARG

--- decode_binary groups printable bytes
return {decode_binary("ab~0a~7E"), decode_binary("a~00", 1)};
=> {{"ab", 10, "~"}, {97, 0}}

--- chr ends at a NUL
return chr(65, {"b"}, 0, 66);
=> "Ab"

--- Base64 has a padded and a URL-safe form
return {encode_base64("~FB~FF"), encode_base64("~FB~FF", 1), decode_base64("+/8="),
        decode_base64("-_8", 1)};
=> {"+/8=", "-_8", "~FB~FF", "~FB~FF"}

--- decode_base64 names the fault
return decode_base64("YQ=a");
!! E_INVARG Pad character in encoded data

--- strings that builtins make obey the size limit
add_property($server_options, "max_string_concat", 1024, {player, "r"});
add_property($server_options, "max_concat_catchable", 1, {player, "r"});
load_server_options();
s = "a";
for i in [1..10]
  s = tostr(s, s);
endfor
return {`tostr(s, 1) ! ANY', `toliteral(s) ! ANY', `strsub(s, "a", "aa") ! ANY', `chr(s, 65) ! ANY',
        `substitute("%0%0", match(s, ".*")) ! ANY'};
=> {E_QUOTA, E_QUOTA, E_QUOTA, E_QUOTA, E_QUOTA}

--- only a wizard may make control characters
set_task_perms(#4);
return chr(27);
!! E_INVARG

--- anyone may make colours, unless the world protects parse_ansi
add_property($server_options, "protect_parse_ansi", 0, {#3, "r"});
add_verb(#2, {#4, "rxd", "colour"}, {"this", "none", "this"});
set_verb_code(#2, "colour", {"return encode_binary(parse_ansi(\"[red]\"));"});
open = #2:colour();
$server_options.protect_parse_ansi = 1;
load_server_options();
return {open, `#2:colour() ! ANY'};
=> {"~1B[31m", E_PERM}

--- strtr leaves bytes outside ASCII alone
return encode_binary(strtr(chr(200, "a"), "a", "b"));
=> "~C8b"
