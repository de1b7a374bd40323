// Maps, JSON, Base64, salts and hashes, as Stunt has them.
return {mapkeys([2 -> 0, "a" -> 0, #1 -> 0, E_PERM -> 0, 1 -> 0]), mapvalues(["b" -> 1, "A" -> 2])};
return mapdelete([1 -> 2], {1});
return {mapdelete(["a" -> 1], "A"), `mapdelete([], 1) ! ANY', `mapdelete([], []) ! ANY'};
return {value_bytes([]), value_bytes(["a" -> {1}, 2 -> 2.0]), value_bytes(create(#1, 1))};
return {is_member("a", [1 -> "A", 2 -> "a"]), equal(["a" -> 1], ["A" -> 1]), value_hash([1 -> 2])};
a = create(#1, 1); return {tostr(a, []), toliteral({a}), `toint(a) ! ANY', `generate_json(a) ! ANY'};
// differs from stunt: float keys come before strings, and are never taken for one another
return mapkeys([1.5 -> 0, "a" -> 0, 1.75 -> 0]);

return parse_json("[true, false, null, {\"a\": null}]");
return parse_json("[true, \"true|bool\", \"1|int\", \"x|str\", \"E_PERM|err\"]", "embedded-types");
return parse_json("[2147483647, 2147483648, -2147483648, -2147483649, -0, 1E2]");
return parse_json("[\"4294967297|int\", \"#4294967297|obj\", \"1.5|float\"]", "embedded-types");
return parse_json("\"a\\nb\\t\\u0041\\u00e9\\/~\"");
return {`parse_json("") ! ANY', `parse_json("[1,]") ! ANY', parse_json("1 2"), parse_json("/* c */ {\"a\":1,\"a\":2}")};
return {generate_json("\\~0A \\~x"), generate_json("~0A~09~1f~20~"), generate_json({"true", "null"})};
return generate_json(["a|bool" -> "b|bool", 1 -> "c|int", #1 -> {E_PERM, 1.0, 1e300}], "embedded-types");
// differs from stunt: generate_json() writes no invalid escape
return generate_json("~0g");

return {encode_base64("a~00~FF"), encode_base64("~FB~FF", 1), decode_base64("YQD/"), decode_base64("-_8", 1)};
r = {}; for s in ({"Y", "YQ", "YQ=a", "Y===", "Y!=="}) try decode_base64(s); except e (ANY) r = {@r, e[1..3]}; endtry endfor return r;
return {strtr("aAbB", "ab", "x"), strtr("aAbB", "ab", "xy", 1), index("abab", "a", 0, 1), rindex("abab", "b", 0, -1)};
r = {}; for p in ({"", "ab", "$1$", "$5$", "$6$rounds=2000$", "$2a$", "$2y$10$", "$2a$03$", "$9$"}) r = {@r, `salt(p, "0123456789abcdef") ! ANY'}; endfor return r;
r = {}; for a in ({"MD5", "sha1", "sha224", "sha384", "sha512", "ripemd160", "x"}) r = {@r, `string_hash("a", a) ! ANY'}; endfor return r;
return {string_hmac("a", "~00k"), binary_hmac("~00", "k", "SHA1", 1), value_hmac({1}, ""), `string_hmac("a", "k", "md5") ! ANY'};
