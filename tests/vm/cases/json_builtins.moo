--- parse_json reads every JSON type
return parse_json("{\"a\": [1, -2.5, \"x\", true, false, null], \"b\": {}}");
=> ["a" -> {1, -2.5, "x", true, false, E_NONE}, "b" -> []]

--- parse_json keeps the first of two equal keys
return parse_json("{\"key\": 1, \"KEY\": 2}");
=> ["key" -> 1]

--- parse_json turns an integer that does not fit into a float
return parse_json("[9223372036854775807, 9223372036854775808, -9223372036854775809]");
=> {9223372036854775807, 9.22337203685478e+18, -9.22337203685478e+18}

--- parse_json refuses a float that does not fit
return {`parse_json("1e999") ! ANY', `parse_json("1e-999") ! ANY'};
=> {E_INVARG, E_INVARG}

--- parse_json gives escaped control and ASCII characters in binary form
return parse_json("\"a\\nb\\u0041\\\\n\\/\"");
=> "a~0Ab~41\\n/"

--- parse_json passes over comments and what follows the value
return parse_json("/* first */ [1, /* \\u12 */ 2] and so on");
=> {1, 2}

--- parse_json refuses what is not JSON
results = {};
for text in ({"", "[1,]", "{1: 2}", "\"open", "\"\\x\"", "\"\\u12\"", "\"\\", "-", "nul"})
  results = setadd(results, `parse_json(text) ! ANY');
endfor
return results;
=> {E_INVARG}

--- parse_json stops at the world's depth limit
add_property($server_options, "json_max_parse_depth", 2, {player, "r"});
return {parse_json("[[1]]"), `parse_json("[[[1]]]") ! ANY'};
=> {{{1}}, E_INVARG}

--- JSON nested very deeply does not overflow the stack
add_property($server_options, "json_max_parse_depth", 1000000, {player, "r"});
opening = "[";
for step in [1..17]
  opening = opening + opening;
endfor
json = opening + strsub(opening, "[", "]");
return generate_json(parse_json(json)) == json;
=> 1

--- embedded types come back as they went
value = [#3 -> E_PERM, 4 -> "plain", 1.5 -> "tricky|obj", "k" -> {#-1, true}];
return equal(parse_json(generate_json(value, "embedded-types"), "EMBEDDED-TYPES"), value);
=> 1

--- an embedded float must be finite
return parse_json("\"inf|float\"", "embedded-types");
!! E_INVARG

--- generate_json writes keys, objects and errors as strings
return generate_json([1 -> #2, "e" -> {E_DIV, 3.0, false}]);
=> "{\"1\":\"#2\",\"e\":[\"E_DIV\",3.0,false]}"

--- generate_json turns binary control characters into escapes unless told not to
return {generate_json("~0a~1F~20"), generate_json("~0A", "common-subset", 1)};
=> {"\"\\n\\u001F~20\"", "\"~0A\""}

--- generate_json escapes a raw control character
return generate_json(chr(27) + chr(9));
=> "\"\\u001B\\t\""

--- generate_json refuses an anonymous object
return generate_json({create(#1, 1)});
!! E_INVARG

--- an unknown JSON mode is refused
return {`generate_json(1, "other") ! ANY', `parse_json("1", "other") ! ANY'};
=> {E_INVARG, E_INVARG}
