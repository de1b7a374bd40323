// The builtins of properties. #7 is recycled. #8 is the programmer's child of #9, which is the
// wizard's, and defines a property for each set of permissions.
recycle(create(#1)); create(#1, #4); create(#1); chparent(#8, #9); for p in ({"", "r", "w", "c", "rw", "rwc"}) add_property(#9, "p" + p, p, {#3, p}); endfor return properties(#9);

// Reading
r = {}; for o in ({#0, #8, #9, #7, #99, #-1}) r = {@r, `properties(o) ! ANY'}; endfor return r;
set_task_perms(#4); r = {}; for o in ({#0, #8, #9, #7}) r = {@r, `properties(o) ! ANY'}; endfor return r;
r = {}; for o in ({#8, #9, #7}) for p in ({"p", "PR", "pc", "prwc", "name", "wizard", "missing", ""}) r = {@r, `property_info(o, p) ! ANY', `is_clear_property(o, p) ! ANY'}; endfor endfor return r;
set_task_perms(#4); r = {}; for o in ({#8, #9, #7}) for p in ({"p", "pr", "pw", "pc", "name", "missing"}) r = {@r, `property_info(o, p) ! ANY', `is_clear_property(o, p) ! ANY', `o.(p) ! ANY'}; endfor endfor return r;
return {`properties("x") ! ANY', `property_info("x", "p") ! ANY', `is_clear_property("x", "p") ! ANY', `clear_property("x", "p") ! ANY', `delete_property("x", "p") ! ANY', `add_property("x", "p", 1, {#3, ""}) ! ANY', `add_property("x", "p", 1, {#7, ""}) ! ANY', `set_property_info("x", "p", {#3, ""}) ! ANY'};

// add_property()
r = {}; for info in ({{}, {#3}, {#3, 1}, {3, ""}, {#3, "", "n"}, {#3, "", 1}, {#3, "", "", ""}, {#7, ""}, {#-1, ""}, {#7, "", "n"}, {#3, "x"}, {#3, " "}}) r = {@r, `add_property(#8, "n", 1, info) ! ANY', `add_property(#7, "n", 1, info) ! ANY'}; endfor return r;
o = create(#9); r = {}; for p in ({"name", "OWNER", "location", "contents", "programmer", "wizard", "r", "w", "f", "pr", "PR", "", " ", "a b", "1", "new", "NEW"}) r = {@r, `add_property(o, p, 1, {#3, "RrC"}) ! ANY'}; endfor return {r, properties(o), property_info(o, "new")};
set_task_perms(#4); return {`add_property(#9, "n", 1, {#4, ""}) ! ANY', `add_property(#8, "n", 1, {#3, ""}) ! ANY', `add_property(#8, "p", 1, {#3, ""}) ! ANY', `add_property(#8, "p", 1, {#4, ""}) ! ANY', add_property(#8, "mine", 1, {#4, ""})};
return `add_property(#9, "Mine", 1, {#3, ""}) ! ANY';
o = create(#1); o.w = 1; set_task_perms(#4); add_property(o, "c", 1, {#4, "rc"}); add_property(o, "n", 1, {#4, "r"}); return {property_info(o, "c"), property_info(o, "n"), delete_property(o, "c")};

// Names that later servers made built in
o = create(#1); return {`o.a ! ANY', `o.last_move ! ANY', `o.a = 2 ! ANY', `o.last_move = 2 ! ANY', `is_clear_property(o, "a") ! ANY', `clear_property(o, "last_move") ! ANY'};
o = create(#1); k = create(o); r = {}; for p in ({"a", "last_move"}) r = {@r, `add_property(o, p, "own", {#3, "r"}) ! ANY', `k.(p) ! ANY', `k.(p) = 5 ! ANY', `k.(p) ! ANY', `property_info(k, p) ! ANY', `clear_property(k, p) ! ANY', `set_property_info(o, p, {#3, "", p + "2"}) ! ANY', `set_property_info(o, p + "2", {#3, "", p}) ! ANY', `delete_property(o, p) ! ANY'}; endfor return r;

// set_property_info()
r = {}; for o in ({#9, #7}) for p in ({"p", "name", "missing"}) for info in ({{}, {#7, ""}, {#3, "x"}, {#3, "", 1}, {#3, ""}}) r = {@r, `set_property_info(o, p, info) ! ANY'}; endfor endfor endfor return r;
set_task_perms(#4); return {`set_property_info(#8, "p", {#3, ""}) ! ANY', `set_property_info(#8, "pw", {#4, "w"}) ! ANY', `set_property_info(#8, "pw", {#3, "w"}) ! ANY', `set_property_info(#8, "pc", {#3, "c"}) ! ANY', `set_property_info(#8, "pc", {#4, "c", "other"}) ! ANY', `set_property_info(#9, "pw", {#3, "w", "PW"}) ! ANY'};
r = {}; for n in ({"name", "pr", "mine", "P", "", "p"}) r = {@r, `set_property_info(#9, properties(#9)[1], {#3, "", n}) ! ANY', properties(#9)[1]}; endfor return r;
o = create(#1); add_property(o, "x", 1, {#3, "r"}); k = create(o, #4); k.x = 2; set_property_info(o, "x", {#6, "wc", "y"}); return {k.y, `k.x ! ANY', property_info(o, "y"), property_info(k, "y"), property_info(create(o, #4), "y"), property_info(create(k), "y")};
o = create(#9, #4); o.owner = #6; return {property_info(o, "pc"), property_info(create(o), "pc")};

// clear_property() and delete_property()
r = {}; for o in ({#8, #9, #7}) for p in ({"p", "name", "missing", "mine"}) r = {@r, `clear_property(o, p) ! ANY'}; endfor endfor return r;
set_task_perms(#4); r = {}; for o in ({#8, #9, #7}) for p in ({"p", "pr", "pw", "pc", "prwc", "name", "missing"}) r = {@r, `clear_property(o, p) ! ANY'}; endfor endfor return r;
k = create(#8); #8.pr = "middle"; r = {k.pr, is_clear_property(#8, "pr")}; k.pr = k.pr; clear_property(#8, "pr"); return {r, #8.pr, k.pr, is_clear_property(k, "pr")};
set_task_perms(#4); r = {}; for o in ({#8, #9, #7}) for p in ({"pw", "name", "missing", "MINE"}) r = {@r, `delete_property(o, p) ! ANY'}; endfor endfor return r;
#8.pr = 1; delete_property(#9, "pr"); r = `#8.pr ! ANY'; add_property(#9, "pr", 2, {#3, "r"}); return {r, #8.pr, properties(#9)};

// Built-in properties
o = create(#1); r = {}; for p in ({"name", "owner", "location", "contents", "programmer", "r", "w", "f"}) for v in ({"s", #99, 0}) r = {@r, `o.(p) = v ! ANY', o.(p)}; endfor endfor return r;
set_task_perms(#4); r = {}; for o in ({#8, #9, #4, #7}) for p in ({"name", "owner", "location", "programmer", "wizard", "r", "f"}) r = {@r, `o.(p) = o.(p) ! ANY'}; endfor endfor return r;
