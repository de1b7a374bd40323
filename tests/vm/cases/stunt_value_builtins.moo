--- bad arguments have the plain messages
r = {};
for call in ({{"abs"}, {"abs", "x"}, {"suspend", 0.5}})
  try
    call_function(@call);
  except e (ANY)
    r = {@r, e[1..2]};
  endtry
endfor
return r;
=> {{E_ARGS, "Incorrect number of arguments"}, {E_TYPE, "Type mismatch"}, {E_TYPE, "Type mismatch"}}

--- toint wraps digits to 32 bits
return {toint("2147483648"), toint("4294967297"), toint("99999999999999999999"), toint("1e10"),
        toobj("#4294967297"), toint("2147483647.9")};
=> {-2147483648, 1, -1, -2147483648, #1, 2147483647}

--- toint refuses a float that does not fit
return {`toint(2147483647.0) ! ANY',
        `toint(2147483647.5) ! ANY',
        `toobj(-2147483649.0) ! ANY',
        `tonum(1e300) ! ANY'};
=> {2147483647, E_FLOAT, E_FLOAT, E_FLOAT}

--- the least integer is its own absolute value
return {abs(toint("-2147483648")), abs(-2147483647)};
=> {-2147483648, 2147483647}

--- random fills 31 bits
most = 0;
for i in [1..200]
  most = max(most, random());
endfor
return {most <= 2147483647, most > 1073741823};
=> {1, 1}

--- floatstr stops at 19 digits
return floatstr(0.1, 30);
=> "0.1000000000000000056"

--- value_bytes has the old sizes
return {value_bytes(1), value_bytes(1.0), value_bytes("abc"), value_bytes({1, {"a", 2.0}})};
=> {16, 24, 20, 122}

--- further arguments that mood would refuse too are E_ARGS
return {`random(1, "x") ! ANY',
        `is_member(1, {}, "x") ! ANY',
        `is_member(1, {}, 0, 0) ! ANY',
        `move(1, #1, 0) ! ANY'};
=> {E_ARGS, E_ARGS, E_ARGS, E_ARGS}

--- further arguments that mood takes are allowed
return {random(7, 7), is_member("a", {"A"}, 0)};
=> {7, 1}

--- function_info gives Stunt's signatures
return {function_info("mapvalues"), function_info("exec"), function_info("suspend")};
=> {{"mapvalues", 1, 1, {10}}, {"exec", 1, 2, {4, 2}}, {"suspend", 0, 1, {0}}}

--- hashes are SHA-256
return string_hash("abc");
=> "BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD"

--- crypt checks its salt
set_task_perms(#4);
return {`crypt("a", "$5$abc$") ! ANY',
        `crypt("a", "$2y$04$abcdefghijklmnopqrstuu") ! ANY'};
=> {E_INVARG, E_PERM}

--- mapdelete takes no list
return `mapdelete([1 -> 2], {1}) ! ANY';
=> E_TYPE

--- JSON's words are strings
return parse_json("[true, false, null, \"true|bool\"]", "embedded-types");
=> {"true", "false", "null", "true|bool"}

--- JSON's large numbers are floats, unless their type is embedded
return parse_json("[2147483648, -2147483648, -2147483649, \"4294967297|int\"]", "embedded-types");
=> {2147483648.0, -2147483648, -2147483649.0, 1}

--- a backslash does not guard a tilde in JSON
return generate_json("\\~0A");
=> "\"\\\\\\n\""

--- a string that ends in |bool needs no suffix
return generate_json({"a|bool", "a|int"}, "embedded-types");
=> "[\"a|bool\",\"a|int|str\"]"

--- file_version is Stunt's
return file_version();
=> "FIO/1.5p4"
