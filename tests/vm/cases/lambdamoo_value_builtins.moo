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

--- arguments have the types that LambdaMOO asked for
return {`valid("x") ! ANY',
        `parent(1) ! ANY',
        `verbs({}) ! ANY',
        `create({}) ! ANY',
        `create(#1, 1) ! ANY',
        `is_member(1, "x") ! ANY'};
=> {E_TYPE, E_TYPE, E_TYPE, E_TYPE, E_TYPE, E_TYPE}

--- spliced arguments are checked alike
return {`create(@{#1, 1}) ! ANY',
        `is_member(@{1, "x"}) ! ANY',
        `create(@{}) ! ANY'};
=> {E_TYPE, E_TYPE, E_ARGS}

--- a type is checked before permission
set_task_perms(#4);
return {`object_bytes(1) ! ANY',
        `object_bytes(#1) ! ANY'};
=> {E_TYPE, E_PERM}

--- a further argument of the wrong type is E_ARGS, wherever that is found
return {`string_hash("a", 1) ! ANY',
        `eval("return 1;", 2) ! ANY',
        `create(#1, #3, "x") ! ANY'};
=> {E_ARGS, E_ARGS, E_ARGS}

--- a value of a newer type skips the old check
a = create(#1, #3, 1);
return {valid(a), parent(a), is_member(2, [1 -> 2]), `valid([]) ! ANY'};
=> {1, #1, 1, E_TYPE}

--- function_info gives LambdaMOO's signatures
return {function_info("create"), function_info("eval"), function_info("suspend")};
=> {{"create", 1, 2, {1, 1}}, {"eval", 1, 1, {2}}, {"suspend", 0, 1, {0}}}

--- function_info's list has them too
return function_info("valid") in function_info() > 0 && function_info("valid");
=> {"valid", 1, 1, {1}}

--- function_info shows a newer type as any
return function_info("mapkeys");
=> {"mapkeys", 1, 1, {-1}}

--- hashes are MD5
return {string_hash("abc"), binary_hash("a~62c"), value_hash({1})};
=> {"900150983CD24FB0D6963F7D28E17F72", "900150983CD24FB0D6963F7D28E17F72",
  "309A48ED7CE33DC0C70F3336A5E13F11"}

--- another hash can be named
return string_hash("abc", "sha1");
=> "A9993E364706816ABA3E25717850C26C9CD0D89D"

--- crypt gives the system's answer to a bad salt
return {crypt("a", "$5$rounds=10$abc$"), crypt("a", "$2a$04$x"), crypt("a", "$5$abc$")};
=> {"*0", "*0", "$5$abc$HHlb8QMClR55.dRTU4JXNgHGkR1U6jlbNtlfDN528y0"}

--- anyone may choose crypt's strength
set_task_perms(#4);
return crypt("a", "$2y$04$abcdefghijklmnopqrstuu");
=> "$2y$04$abcdefghijklmnopqrstuuMFdJu9yVgmagVAIC24fOZkaFqd3s9JC"

--- crypt refuses a strength that would stall the server
return {`crypt("a", "$2a$31$abcdefghijklmnopqrstuu$") ! ANY',
        `crypt("a", "$6$rounds=999999999$a$b$") ! ANY',
        `crypt("a", "_zzzzabcd") ! ANY'};
=> {E_QUOTA, E_QUOTA, E_INVARG}

--- JSON's large numbers are floats
return parse_json("[2147483647, 2147483648, null]");
=> {2147483647, 2147483648.0, E_NONE}
