"""Who holds the world's memory, as `mood status` and memory_holders() tell it."""

import json
import re
import unittest

import harness
import rpc

MIB = 2**20
WIZARD, PROGRAMMER, GUEST = 3, 4, 6


def text(name, mebibytes=1):
    """Code that makes a string with no room to spare, which shares nothing."""
    doublings = 20 + mebibytes.bit_length() - 1
    return (f'{name} = "x"; for i in [1..{doublings}] {name} = {name} + {name}; endfor '
            f"{name} = {name}[2..$]; ")


class Holdings(rpc.Case):
    def setUp(self):
        super().setUp()
        self.running = self.serve("--durability", "process", "--max-memory", 2048)
        self.control = self.link()
        for name in ("fg_ticks", "bg_ticks", "fg_seconds", "bg_seconds"):
            self.set_option(name, 10**8)
        self.control.eval('add_property(#1, "p", 0, {#3, "rc"})')

    def set_option(self, name, value):
        self.control.eval(f'add_property($server_options, "{name}", {value}, {{#3, "r"}});'
                          "load_server_options();")

    def run_as(self, who, code):
        return self.control.eval(f"set_task_perms(#{who}); {code}")

    def holders(self):
        listed = self.control.eval("memory_holders(1000)")
        return {each["owner"]["$obj"]: each for each in listed}

    def assert_mebibytes(self, held, mebibytes):
        self.assertAlmostEqual(held / MIB, mebibytes, delta=0.05 + mebibytes * 0.03)

    def assert_holds(self, who, place, mebibytes, name=None):
        holder = self.holders()[who]
        self.assert_mebibytes(holder["places"][place], mebibytes)
        self.assertAlmostEqual(sum(holder["places"].values()), holder["bytes"], delta=8)
        if name is not None:
            self.assertIn(name, [each["name"] for each in holder["largest"]])

    def enlarge(self):
        """Makes the world too large for a survey's first step."""
        self.control.eval("for i in [1..20000] create(#-1, #3); endfor")


class Shares(Holdings):
    def test_one_string_in_many_properties_counts_once(self):
        self.run_as(PROGRAMMER, text("s", 8) + "for i in [1..140] create(#1).p = s; endfor")
        self.assert_holds(PROGRAMMER, "objects", 8)

    def test_a_shared_block_is_divided_with_all_that_it_holds(self):
        self.control.eval(text("s", 4) + 'v = {1, ["k" -> {s}]};'
                          "for who in ({#4, #4, #4, #6}) create(#1, who).p = {{v}}; endfor")
        self.assert_holds(PROGRAMMER, "objects", 3)
        self.assert_holds(GUEST, "objects", 1)

    def test_a_property_and_a_verb_belong_to_their_own_owners(self):
        self.control.eval(text("s") + 'add_property(#2, "log", s, {#4, "r"});' + text("t") +
                          'add_verb(#2, {#6, "r", t}, {"this", "none", "this"});')
        self.assert_holds(PROGRAMMER, "objects", 1, "#2.log")
        self.assert_holds(GUEST, "objects", 1, "#2:" + "x" * 100)

    def test_the_largest_holdings_come_first_and_are_few(self):
        self.run_as(PROGRAMMER, text("s") + "o = create(#1); o.name = s[1..90000];"
                    'for n in ({3, 8, 1, 6, 2, 7, 4}) add_property(o, tostr("p", n),'
                    's[1..n * 10000], {#4, ""}); endfor')
        self.assertEqual([each["name"] for each in self.holders()[PROGRAMMER]["largest"]],
                         ["#7.name", "#7.p8", "#7.p7", "#7.p6", "#7.p4"])

    def test_a_list_that_holds_itself_twice_over_is_walked_once(self):
        """Walking it for each of its holders would take days."""
        self.run_as(PROGRAMMER, "x = {}; for i in [1..19] x = {x, x}; endfor "
                    "for i in [1..5000] fork (600) endfork endfor")
        self.assertLess(self.holders()[PROGRAMMER]["bytes"], 5000 * 500)

    def test_what_lies_very_deep_is_found(self):
        self.run_as(PROGRAMMER, text("x", 4) + "for i in [1..100000] x = {x, 0}; endfor "
                    "create(#1).p = x;")
        held = self.holders()[PROGRAMMER]["bytes"] - 4 * MIB
        self.assertTrue(100000 * 48 <= held <= 100000 * 70, held)

    def test_a_great_owner_is_not_lost_among_a_crowd(self):
        self.control.eval('for i in [1..40000] create(#-1, #-1); if (i % 100 == 0) '
                          'create(#-1, #4).name = tostr(i, "' + "x" * 2600 + '"); endif endfor')
        listed = self.control.eval("memory_holders(5000)")
        self.assertEqual((len(listed), listed[0]["owner"]), (1000, {"$obj": PROGRAMMER}))
        self.assertGreater(listed[0]["bytes"], 400 * 2600)

    @unittest.skipIf(harness.SANITIZED, "a sanitizer changes what each block takes")
    def test_the_owners_add_up_to_roughly_what_the_process_holds(self):
        self.run_as(PROGRAMMER, 'for i in [1..20000] m = []; for j in [1..12] m[j] = {tostr(i, j)};'
                    "endfor create(#1).p = m; endfor")
        self.run_as(PROGRAMMER, "for i in [1..20000] fork (600) endfork endfor")
        self.running.stop()
        self.running.start()
        self.control = self.link()
        held = sum(each["bytes"] for each in self.holders().values())
        in_use = self.control.ask("status")["memory"]["in_use_bytes"]
        self.assertTrue(0.6 * in_use < held < in_use, (held, in_use))


class Places(Holdings):
    def test_an_anonymous_object(self):
        self.control.eval("#1.a = 1")
        self.run_as(PROGRAMMER, text("s") + "a = create(#1, 1); a.p = s; create(#1).p = {a, a};")
        self.assert_holds(PROGRAMMER, "anonymous", 1, "(anonymous child of #1).p")
        self.assert_holds(PROGRAMMER, "objects", 0)

    def test_a_waif(self):
        self.run_as(PROGRAMMER, text("s") + 'o = create(#1); add_property(o, ":q", 0, {#4, "c"});'
                    'add_verb(o, {#4, "rxd", "new"}, {"this", "none", "this"});'
                    'set_verb_code(o, "new", {"return new_waif();"});'
                    "o.p = w = o:new(); w.q = {s, o:new()};")
        self.assert_holds(PROGRAMMER, "waifs", 1, "(waif of #7).q")

    def test_a_fork_before_and_after_it_begins(self):
        task = self.run_as(PROGRAMMER, text("s") + "fork t (600) endfork return t;")
        self.assert_holds(PROGRAMMER, "tasks", 1, f"task {task}")
        self.control.eval(f"kill_task({task}); fork (0) " + text("s", 2) +
                          "set_task_local({s}); set_task_perms(#4); " + text("s", 4) +
                          "suspend(); endfork suspend(0);")
        self.assert_holds(PROGRAMMER, "tasks", 6)

    def test_a_task_belongs_to_its_outermost_programmer_who_is_no_wizard(self):
        self.add_verb(self.control, "outer", "set_task_perms(#4); this:middle();")
        self.add_verb(self.control, "middle", "set_task_perms(#6); this:inner();")
        self.add_verb(self.control, "inner", text("s") + "suspend();")
        self.control.eval("fork (0) #0:outer(); endfork suspend(0);")
        self.assert_holds(PROGRAMMER, "tasks", 1)
        self.control.eval("fork (0) #0:inner(); endfork suspend(0);")
        self.assert_holds(WIZARD, "tasks", 1)

    def test_a_channel_and_a_sender_that_waits(self):
        channel = self.run_as(PROGRAMMER, "c = channel_create(2); fork (0) for n in [1..3] " +
                              text("s") + "channel_send(c, s); endfor endfork suspend(0.1);"
                              "return c;")
        self.assert_holds(PROGRAMMER, "channels", 2, f"channel {channel}")
        self.assert_holds(PROGRAMMER, "tasks", 1)

    def test_a_mailbox(self):
        task = self.run_as(PROGRAMMER, "fork t (600) endfork " + text("s") +
                           "task_send(t, s); return t;")
        self.assert_holds(PROGRAMMER, "mailboxes", 1, f"mailbox of task {task}")

    def test_outcomes_that_a_parent_and_a_scope_keep(self):
        child = text("s") + "return s; endfork suspend(); endfork suspend(0.1); return t;"
        task = self.run_as(PROGRAMMER, "fork t (0) fork named (0) " + child)
        self.assert_holds(PROGRAMMER, "outcomes", 1, f"outcomes kept for task {task}")
        task = self.run_as(PROGRAMMER, "fork t (0) task_scope(); fork (0) " + child)
        self.assert_holds(PROGRAMMER, "outcomes", 2, f"scope of task {task}")

    def test_output_that_a_client_does_not_read(self):
        self.set_option("max_queued_output", 64 * MIB)
        self.running.login("Guest")
        self.control.eval(text("s") + "for i in [1..15] notify(#6, s); endfor")
        self.control.eval(text("s") + "for i in [1..15] notify(#6, s); endfor")
        guest = self.holders()[GUEST]
        self.assertTrue(10 * MIB < guest["places"]["output"] <= 31 * MIB, guest)
        self.assertEqual(guest["largest"][0]["name"], "output to #6")


class Asking(Holdings):
    def test_only_a_wizard_may_ask_and_for_no_fewer_than_none(self):
        self.assertEqual(self.run_as(PROGRAMMER, "return `memory_holders() ! ANY' == E_PERM;"), 1)
        self.assertEqual(self.control.eval("`memory_holders(-1) ! ANY' == E_INVARG"), 1)
        self.assertEqual(self.control.eval("memory_holders(0)"), [])
        self.assertEqual(self.control.eval("length(memory_holders(1))"), 1)

    def test_a_small_world_is_answered_within_the_transaction(self):
        self.control.send(id=1, method="eval", params={
            "code": '#2.name = "Hall"; memory_holders(); rollback();'})
        self.control.read()
        self.assertEqual(self.control.eval("#2.name"), "Room")

    def test_the_answer_keeps_to_the_size_limit(self):
        self.control.eval("for i in [1..50] create(#-1, #-1); endfor")
        self.set_option("max_list_value_bytes", 5000)
        count, size = self.control.eval("h = memory_holders(50);"
                                        "return {length(h), value_bytes(h)};")
        self.assertTrue(0 < count < 50 and size <= 5000, (count, size))

    def test_each_caller_in_a_large_world_gets_figures_from_after_its_call(self):
        self.enlarge()
        self.assertEqual(self.control.eval(
            "fork killed (0) memory_holders(); endfork fork (0) kill_task(killed); endfork "
            "suspend(0);" + text("s", 8) + 'add_property(#0, "late", s, {#4, ""}); s = 0;'
            'return memory_holders()[1]["largest"][1]["name"];'), "#0.late")

    def test_tasks_and_timers_go_on_and_may_change_the_value_being_surveyed(self):
        self.control.eval("x = {{0}}; for i in [1..19] x = {@x, @x}; endfor #2.p = {x};")
        turns = self.control.eval(
            "fork asker (0) memory_holders(); endfork turns = 0; suspend(0);"
            "while (valid_task(asker)) turns = turns + 1;"
            "#2.p = turns < 8 ? {#2.p[1][1..$ - 1000]} | {{}, turns};"
            "suspend(0); endwhile return turns;")
        self.assertGreater(turns, 7)

    def test_a_survey_that_a_restart_cuts_short_raises_e_intrpt(self):
        self.enlarge()
        self.control.send(id=1, method="eval", params={
            "code": "fork (0) shutdown(); endfork #2.p = toliteral(`memory_holders() ! ANY');"})
        self.running.wait()
        self.assertEqual(self.mood("eval", "suspend(0); return #2.p;"), '"E_INTRPT"\n')

    def test_status_is_fresh_on_a_small_world(self):
        self.mood("status")
        self.control.eval(text("s", 4) + 'add_property(#2, "log" + chr(27), s, {#4, "r"});')
        self.assertRegex(self.mood("status"),
                         r"\nmemory +[\d.]+ MB in use, \d+% of the cap of 2147.5 MB"
                         r"\nheld +4.\d MB \(objects 4.\d MB\), 0 s ago"
                         r"\nheld by +#4: 4.2 MB \(objects 4.2 MB\)\n +4.2 MB in #2.log\\x1[bB]\n")
        memory = json.loads(self.mood("status", "--json"))["memory"]
        self.assertEqual((memory["cap_bytes"], memory["surveying"]), (2048 * MIB, False))
        self.assertEqual(memory["survey"]["holders"][0]["owner"], {"$obj": PROGRAMMER})

    def test_status_does_not_wait_for_the_survey_of_a_large_world(self):
        self.enlarge()
        self.assertIn("not known until the first survey ends", self.mood("status"))
        survey = harness.wait_until(lambda: self.control.ask("status")["memory"].get("survey"),
                                    "the first survey")
        self.assertGreater(survey["places"]["objects"], 20000 * 150)
        self.assertTrue(re.search(r"held by +#3: ", self.mood("status")))
        self.control.eval(text("s", 16) + 'add_property(#2, "log", s, {#4, "r"});')
        harness.wait_until(lambda: "#2.log" in self.mood("status"), "a later survey")
