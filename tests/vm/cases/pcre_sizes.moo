--- 1,200 alternatives are found in text of any length
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
text = "a word1 b ";
found = {};
for step in [1..14]
  text = text + text;
  if (step in {4, 5, 8, 14})
    found = {@found, pcre_match(text + "word2199", words)[1]["0"]["position"][1],
             pcre_replace(text + "word2199", "s/" + words + "/!/g") == text + "!",
             pcre_match(text, words)};
  endif
endfor
return found;
=> {161, 1, {}, 321, 1, {}, 2561, 1, {}, 163841, 1, {}}

--- a long pattern can take many steps from one place
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
text = "word1001 ";
for step in [1..15]
  text = text + text;
endfor
return pcre_match(text, "^(?:(" + words + ") )*$")[1]["1"];
=> ["match" -> "word1001", "position" -> {294904, 294911}]

--- a long pattern that runs away ends in an error
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
return pcre_replace("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!b", "s/^(?:(a+)+b|" + words + ")/x/");
!! E_INVARG Exec error:  match limit exceeded (-47)

--- a pattern that is too large for PCRE2 is refused
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
return pcre_match("a", words + words + words + words);
!! E_INVARG PCRE2 compile error at offset 0: regular expression is too large

--- a short pattern that compiles to a large one is searched in a long text
text = "ab";
for step in [1..14]
  text = text + text;
endfor
return pcre_match(text + "c", "^(?:a|b){3000}(.*)c")[1]["1"]["position"];
=> {3001, 32768}

--- \G and special items mean the same in a long pattern
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
text = "- ";
for step in [1..16]
  text = text + text;
endfor
return {pcre_match("x" + text, "\\G[- ]|" + words), pcre_match("x" + text + "y", "x(*COMMIT)z|y|" + words)};
=> {{}, {}}

--- a long pattern may ask for UTF-8 in a world of bytes
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
text = "é-";
for step in [1..12]
  text = text + text;
endfor
pattern = "(*UTF)(.)!|" + words;
return {pcre_match(text + "é!", pattern)[1]["1"], `pcre_match(text + chr(255), pattern) ! ANY'};
=> {["match" -> "é", "position" -> {12289, 12290}], E_INVARG}

--- a subject is checked for a pattern that asks for UTF-8
return pcre_match(chr(97, 195), "(*UTF)a.");
!! E_INVARG pcre2_match returned error: UTF-8 error: 1 byte missing at end (-3)

--- a pattern that starts with .* is tried once for each line
text = "foo and so on, and so on, and so on, ";
for step in [1..10]
  text = text + text;
endfor
return {pcre_match("bar" + text, ".*foo.*bar"),
        pcre_match(text + chr(10) + "a foo bar", ".*foo.*bar")[1]["0"]["match"]};
=> {{}, "a foo bar"}

--- a repeated group matches a million times
text = "ab";
found = {};
for step in [1..19]
  text = text + text;
  if (step in {10, 13, 19})
    found = {@found, pcre_match(text, "^(a|b)*$")[1]["1"]["position"][1],
             pcre_replace(text, "s/^(a|b)*$/$1/")};
  endif
endfor
return found;
=> {2048, "b", 16384, "b", 1048576, "b"}

--- past the memory for backtracking there is an error, and the pattern still works
text = "ab";
for step in [1..21]
  text = text + text;
endfor
return {`pcre_match(text, "^(a|b)*$") ! ANY', `pcre_replace(text, "s/^(a|b)*$/x/") ! ANY',
        pcre_replace("ab", "s/^(a|b)*$/x/"), length(pcre_match("ab", "^(a|b)*$"))};
=> {E_INVARG, E_INVARG, "x", 1}

--- endless recursion is an error
return pcre_match("abc", "(?R)");
!! E_INVARG

--- without the JIT, too, only memory limits backtracking
text = "ab";
for step in [1..14]
  text = text + text;
endfor
found = pcre_match(text, "(*NO_JIT)^(a|b)*$")[1]["1"]["position"];
for step in [1..5]
  text = text + text;
endfor
try
  pcre_match(text, "(*NO_JIT)^(a|b)*$");
except error (E_INVARG)
  return {found, error[2]};
endtry
=> {{32768, 32768}, "pcre2_match returned error: heap limit exceeded (-63)"}

--- MOO's own patterns take 1,200 alternatives, and repeat a group until the choices run out
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
text = "ab";
for step in [1..13]
  text = text + text;
endfor
found = {match(text + "word2199", strsub(words, "|", "%|"))[1], match(text, "^%(a%|b%)*$")[2],
         rmatch(text, "^%(a%|b%)*$")[2]};
for step in [1..6]
  text = text + text;
endfor
return {@found, `match(text, "^%(a%|b%)*$") ! ANY', `rmatch(text, "^%(a%|b%)*$") ! ANY'};
=> {16385, 16384, 16384, E_QUOTA, E_QUOTA}
