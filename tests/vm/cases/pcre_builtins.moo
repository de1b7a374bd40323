--- pcre_match gives each group's text and position
return pcre_match("an Apple", "a(p+)");
=> {["0" -> ["match" -> "App", "position" -> {4, 6}], "1" -> ["match" -> "pp", "position" -> {5, 6}]]}

--- pcre_match lists a named group under its name alone
return mapkeys(pcre_match("ab", "(?<first>a)(b)")[1]);
=> {"0", "2", "first"}

--- a group that took no part is listed only if it has a name
groups = pcre_match("c", "(?<first>a)?(b)?(c)")[1];
return {mapkeys(groups), groups["first"]};
=> {{"0", "3", "first"}, ["match" -> "", "position" -> {0, -1}]}

--- pcre_match can mind case, and can stop at the first match
return {length(pcre_match("aAa", "a")), length(pcre_match("aAa", "a", 1)),
        length(pcre_match("aAa", "a", 0, 0))};
=> {3, 2, 1}

--- pcre_match says where a pattern is wrong
return pcre_match("a", "(a");
!! E_INVARG PCRE2 compile error at offset 2: missing closing parenthesis

--- a pattern that keeps matching nothing runs into the match limit
return pcre_match("abc", "x*");
!! E_MAXREC Too many iterations of matching loop: 1000

--- runaway backtracking ends in an error
return pcre_match("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!b", "^(a+)+b");
!! E_INVARG pcre2_match returned error: match limit exceeded (-47)

--- a long subject matches as a short one does
text = "filler ";
for step in [1..14]
  text = text + text;
endfor
return pcre_match(text + "id=42", "id=(\\d+)")[1]["1"];
=> ["match" -> "42", "position" -> {114692, 114693}]

--- pcre_cache_stats counts the reuse of a pattern
for step in [1..3]
  pcre_match("a", "counted");
endfor
return pcre_cache_stats();
=> {{"counted", 2}}

--- pcre_replace changes the first match, or with g all
return {pcre_replace("aAa", "s/a/-/"), pcre_replace("aAa", "s/a/-/g"), pcre_replace("aAa", "s/a/-/gi")};
=> {"-Aa", "-A-", "---"}

--- pcre_replace copies groups and the text around the match
return pcre_replace("one two three", "s/(t)(wo)/[$2$1|$&|$+|$`|$']/");
=> "one [wot|two|wo|one | three] three"

--- pcre_replace takes any delimiter, and an escaped one is text
return {pcre_replace("a/b", "s#/#|#"), pcre_replace("a/b", "s/\\//\\/\\//")};
=> {"a|b", "a//b"}

--- the T flag makes the replacement literal
return pcre_replace("a", "s/(a)/$1\\t/T");
=> "$1\\t"

--- pcre_replace lets no control character through
return pcre_replace("a", "s/a/1\\n2\\x413\\04/");
=> "1 2A3"

--- pcre_replace refuses a bad command, pattern or reference
return {`pcre_replace("a", "s/a/b") ! ANY', `pcre_replace("a", "s/(/b/") ! ANY',
        `pcre_replace("a", "s/a/$1/") ! ANY', `pcre_replace("a", "s/a/$99999999999999999999/") ! ANY'};
=> {E_INVARG, E_INVARG, E_INVARG, E_INVARG}

--- pcre_replace says what is wrong with a pattern
return pcre_replace("a", "s/(/b/");
!! E_INVARG Compile error:  missing closing parenthesis (114)

--- URL escapes go both ways
return {url_encode("a b/~%"), url_decode("a%20b%2f+%g1%4")};
=> {"a%20b%2F~%25", "a b/+%g1%4"}

--- url_decode gives a wizard any byte, and ends at a NUL
return encode_binary(url_decode("a%FF%FB%01%0D%0A%00b"));
=> "a~FF~FB~01~0D~0A"

--- url_decode gives others the bytes that chr refuses them as numbers
set_task_perms(#4);
return {url_decode("a%20b%0d%0Ac%1B%09"), url_decode("%FF"), url_decode("a%1F%00b"), url_decode("%00%0A"),
        url_decode("%FF%FB%01") == {255, chr(251), 1}, url_decode("%20%7F%FE") == chr(32, 127, 254)};
=> {{"a b", 13, 10, "c", 27, 9}, {255}, {"a", 31}, "", 1, 1}

--- those numbers can be made a binary string, but not text
set_task_perms(#4);
parts = url_decode("a%FF%FB%01");
return {encode_binary(parts), `chr(parts) ! ANY', tostr(@parts)[1..4]};
=> {"a~FF~FB~01", E_INVARG, "a255"}

--- url_decode passes on a control character that it was given
text = chr("a", 27, "%41");
set_task_perms(#4);
return encode_binary(url_decode(text));
=> "a~1BA"

--- code that goes round a few more patterns than the cache holds still finds most of them there
for round in [1..10]
  for i in [1..70]
    pcre_match("a", tostr("a", i));
  endfor
endfor
hits = 0;
for entry in (pcre_cache_stats())
  hits = hits + entry[2];
endfor
return {length(pcre_cache_stats()), hits > 64};
=> {64, 1}
