"""server_version() answers as ToastStunt's does, and what it says is true of this server."""

import harness

SWITCHES_ON = """PLAYER_HUH SAFE_RECYCLE STRING_INTERNING MEMO_SIZE ENABLE_GC USE_ANCESTOR_CACHE
    LOG_CODE_CHANGES INPUT_APPLY_BACKSPACE WAIF_DICT""".split()
SWITCHES_OFF = """OWNERSHIP_QUOTA ONLY_32_BITS UNFORKED_CHECKPOINTS BYTECODE_REDUCE_REF UNSAFE_FIO
    THREAD_ARGON2 LOG_COMMANDS LOG_EVALS LOG_GC_STATS COLOR_LOGS INCLUDE_RT_VARS
    IGNORE_PROP_PROTECTED""".split()
TOASTSTUNT_OPTIONS = 54


class ServerVersion(harness.Case):
    def start(self, *flags):
        (self.folder / "files").mkdir()
        self.wizard = self.serve(*flags).login("Wizard")

    def ask(self, path):
        return self.wizard.eval(f"return `server_version({harness.literal(path)}) ! ANY';")

    def number(self, option):
        return int(self.ask(f"options/{option}"))

    def test_a_switch_is_a_true_list_or_nothing(self):
        self.start()
        self.assertEqual({self.ask(f"options/{name}") for name in SWITCHES_ON}, {"{0}"})
        self.assertEqual({self.ask(f"options/{name}") for name in SWITCHES_OFF}, {"#-1"})
        self.wizard.add_property("ownership_quota", "1", "$server_options")
        self.wizard.add_property("threaded_argon2", "1", "$server_options")
        self.assertEqual(self.ask("options/OWNERSHIP_QUOTA"), "{0}")
        self.assertEqual(self.ask("options/THREAD_ARGON2"), "{0}")

    def test_every_part_of_the_tree_has_a_path(self):
        self.start()
        answer = self.wizard.eval("""
            count = 0;
            for pair in (server_version("options"))
              count = count + (server_version("options/" + pair[1]) == pair[2] &&
                               server_version("options/" + pair[1] + "/") == pair[2]);
            endfor
            return {count, slice(server_version("")), server_version(0) == server_version("")};""")
        self.assertEqual(
            answer,
            f'{{{TOASTSTUNT_OPTIONS}, {{"major", "minor", "release", "ext", "string", "os", '
            '"features", "options", "source"}, 1}')

    def test_other_paths_are_refused(self):
        self.start()
        for path in ("/", "/major", "major//", "MAJOR", "make", "features/x", "options//WAIF_DICT",
                     "options/only_32_bits", "options/ONLY_32_BITS/x", "options/WAIF_DICT/0",
                     "options/WAIF_DICT//", "source/commit/x"):
            self.assertEqual(self.ask(path), "E_INVARG", path)

    def test_the_source_names_a_commit_or_says_that_it_is_unknown(self):
        self.start()
        self.assertEqual(self.wizard.eval('return slice(server_version("source"));'),
                         '{"vcs", "vcs_version", "commit", "branch", "url", "name"}')
        self.assertRegex(self.ask("source/vcs") + self.ask("source/commit"),
                         '^"git""[0-9a-f]{40,}(-dirty)?"$|^"unknown""N/A"$')

    def test_the_operators_settings_show(self):
        (self.folder / "mood.toml").write_text(
            "[limits]\nline_bytes = 70000\nqueued_input_bytes = 80000\nlogin_seconds = 90\n"
            "[policy]\nthreads = 3\n")
        self.start("--config", "mood.toml")
        names = ("MAX_LINE_BYTES", "MAX_QUEUED_INPUT", "DEFAULT_CONNECT_TIMEOUT",
                 "TOTAL_BACKGROUND_THREADS")
        self.assertEqual([self.number(name) for name in names], [70000, 80000, 90, 3])

    def test_the_numbers_are_the_limits_that_code_meets(self):
        self.start()
        # callers() lists eval() too, which takes up no level, and leaves out the verb that asks.
        self.wizard.add_verb("#0", "deepest",
                             "return `#0:deepest() ! E_MAXREC => 0' || length(callers());")
        for option, code in {
            "DEFAULT_MAX_STACK_DEPTH": "return #0:deepest();",
            "DEFAULT_FG_TICKS": "return (ticks_left() / 1000 + 1) * 1000;",
            "DEFAULT_BG_TICKS": "suspend(0); return (ticks_left() / 1000 + 1) * 1000;",
            "MAX_QUEUED_OUTPUT": "return buffered_output_length();",
            "DEFAULT_THREAD_MODE": "return set_thread_mode();",
            "SAVE_FINISHED_TASKS": """for i in [1..50] fork (0) endfork suspend(0); endfor
                                      return length(finished_tasks());""",
            "PCRE_PATTERN_CACHE_SIZE": """for i in [1..500] pcre_match("a", tostr(i)); endfor
                                          return length(pcre_cache_stats());""",
            "FILE_IO_MAX_FILES": """while (`file_open("f", "w-tn") ! E_QUOTA') endwhile
                                    return length(file_handles());""",
            "JSON_MAX_PARSE_DEPTH": """json = "[1]";
                                       while (`parse_json("[" + json + "]") ! E_INVARG')
                                         json = "[" + json + "]";
                                       endwhile
                                       return length(json) / 2;""",
            "MIN_STRING_CONCAT_LIMIT": """
                add_property($server_options, "max_string_concat", 1, {player, "r"});
                add_property($server_options, "max_concat_catchable", 1, {player, "r"});
                load_server_options();
                text = "";
                while (`text = text + "x" ! E_QUOTA') endwhile
                return length(text);""",
        }.items():
            self.assertEqual(int(self.wizard.eval(code)), self.number(option), option)
