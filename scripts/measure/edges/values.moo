// The builtins on numbers, strings and lists.
return {toint("2147483647"), toint("2147483648"), toint("-2147483649"), toint("4294967297")};
return {toint("99999999999999999999"), toint("-99999999999999999999"), toint("1e10"), toint("-1e10")};
return {toint("2147483647.9"), toint("-2147483648.9"), toint(".9"), toint("nan"), toint("inf"), toint("0x10")};
return {toint(" 12 "), toint("+12"), toint("- 12"), toint("12x"), toint("#12"), toint("1e"), toint("1.")};
return {toint(2147483647.0), toint(-2147483648.0), toint(-0.9), toint(E_FLOAT), toint(#-5)};
return {`toint(2147483647.5) ! ANY', `toint(-2147483648.5) ! ANY', `toobj(1e300) ! ANY'};
return {toobj("#4294967297"), toobj("2147483648"), toobj(" #-3 "), toobj("# 3"), toobj("1.5"), toobj("##1")};
return {tofloat("4294967297"), tofloat("- 1"), tofloat("--1"), tofloat("0x10"), tofloat("1e-400")};
return {`tofloat("1e400") ! ANY', `tofloat("nan") ! ANY', `tofloat("") ! ANY', `tofloat("1 x") ! ANY'};
return {abs(toint("-2147483648")), abs(-2147483647), abs(-0.0), min(0.0, -0.0), max(-0.0, 0.0)};
return {tostr(1e15, " ", 1e14, " ", -0.0, " ", 1e-5), toliteral({1.0 / 3.0, 1e100, 123456789012345678.0})};
return {floatstr(0.1, 19), floatstr(0.1, 20), floatstr(0.1, 30, 1), floatstr(2.5, 0), floatstr(-0.0, 1)};
return {`exp(-1000.0) ! ANY', `exp(1000.0) ! ANY', `log(0.0) ! ANY', `log10(-1.0) ! ANY', `acos(2.0) ! ANY'};
return {`sin(1e-310) ! ANY', `tanh(1e-310) ! ANY', `atan(1e-310) ! ANY', `atan(1e-300, 1e300) ! ANY', atan(0.0, 0.0)};
most = 0; for i in [1..200] most = max(most, random()); endfor return {most <= 2147483647, most > 1073741823};
return {random(1), `random(-1) ! ANY'};
return {ctime(0), ctime(-1), ctime(2147483647), ctime(-2147483647), ctime(86400 * 9)};

return {string_hash(""), string_hash("abc"), binary_hash("a~62c"), binary_hash("~00~ff")};
return {value_hash("abc"), value_hash({1, 2.0, #3, E_PERM, "\""})};
return {value_bytes(1), value_bytes(1.0), value_bytes("abc"), value_bytes({}), value_bytes({1, {"a", 2.0}})};

return {crypt("secret", "ab"), crypt("secret", "abNANd1rDfiNc"), crypt("longer than eight", "./")};
return {crypt("a", "!!"), crypt("a", "a!"), crypt("a", "ab!"), crypt("a", "*0"), crypt("a", "$9$")};
return {crypt("a", "$1$"), crypt("a", "$1$salt$rest"), crypt("a", "$5$abc"), crypt("a", "$6$abc")};
return crypt("a", "$5$abc$");
return crypt("a", "$5$rounds=10$abc$");
return crypt("a", "$2a$04$x");
return crypt("a", "$2a$99$abcdefghijklmnopqrstuu");
set_task_perms(#4); return crypt("a", "$5$rounds=1000$abc");
set_task_perms(#4); return crypt("a", "$2y$04$abcdefghijklmnopqrstuu");
// differs from stunt: crypt() takes each of its own hashes as a salt
// differs from toaststunt: crypt() takes each of its own hashes as a salt
return crypt("a", "a1xxxxxxxxxxx");
// differs: crypt() refuses schemes of unbounded cost
return crypt("a", "_J9..abcd");

return {index("", ""), index("a", ""), rindex("", ""), rindex("abc", ""), rindex("aAa", "A", 1)};
return {strsub("aaa", "aa", "b"), strsub("aA", "a", "", 1), strcmp("a", "B"), strcmp("", "a"), strcmp("a", "a")};
return {match("Foo bar", "%(o+%) %(b%|c%)"), rmatch("foo foo", "f%w*", 1), match("", "")};
return {`match("a", "[") ! ANY', `match("a", "%(") ! ANY', `match("a", "%") ! ANY', `match("a", "%)") ! ANY'};
return {match("a]b", "[]]")[1], match("a-b", "[a-]+")[2], match("aa", "%(a%)%1")[2], match("*a", "*a")};
m = match("one two", "%(%w+%) %(%w+%)"); return {substitute("%2 %1 %0 %% %9", m), `substitute("%x", m) ! ANY', `substitute("%", m) ! ANY'};
return {equal({"a"}, {"A"}), equal(1, 1.0), equal(0.0, -0.0), is_member("a", {"A", "a"}), is_member({}, {{}})};
return {decode_binary("a~09~0A~7E~7f"), decode_binary("a", 1), encode_binary({0, "~", {255}}, 9)};
