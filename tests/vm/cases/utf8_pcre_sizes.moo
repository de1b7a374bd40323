--- a pattern gives the same answers alone, in stretches and widened
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
text = "añ日😀 ÑA b-";
for step in [1..11]
  text = text + text;
endfor
differing = {};
for pattern in ({"(ñ)(日)?", "(?<=😀) (\\w+)", "\\b", "(\\w)\\W+(b)-$", "(?=(..))😀", "a\\Kñ", "x*"})
  command = "/<$&|$+>/gi";
  alone = pcre_replace(text, "s/" + pattern + command);
  in_stretches = pcre_replace(text, "s/" + pattern + "|" + words[1..899] + command);
  "A special item rules out stretches, and these words are too many for callouts in 8 bits.";
  widened = pcre_replace(text[1..5120], "s/" + pattern + "|(*F)(?:" + words + ")" + command);
  if (alone == text || !equal(in_stretches, alone) ||
      !equal(widened, pcre_replace(text[1..5120], "s/" + pattern + command)))
    differing = {@differing, pattern};
  endif
endfor
return differing;
=> {}

--- a match is found wherever it lies among the stretches
words = "word1000";
for number in [1001..2199]
  words = tostr(words, "|word", number);
endfor
text = "😀é";
for step in [1..13]
  text = text + text;
endfor
pattern = "é(x+)😀|" + words[1..899];
missed = {};
for place in [1..450]
  found = pcre_match(text[1..2 * place] + "x" + text, pattern, 1, 0);
  if (!found || found[1]["1"]["position"] != {2 * place + 1, 2 * place + 1})
    missed = {@missed, place};
  endif
endfor
return missed;
=> {}
