"""Generates calls of every builtin with awkward arguments, from what function_info() says of it.

A sweep tries each count of arguments up to the builtin's most, a value of each wrong type in each
place, and combinations of values of the right types. It is the same on every run.
"""

import itertools
import math
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass

INT, OBJ, STR, ERR, LIST, FLOAT, MAP, ANON = 0, 1, 2, 3, 4, 9, 10, 12
ANY, NUMBER = -1, -2
WIZARD, PROGRAMMER = "#3", "#4"
MOST_COMBINATIONS = 150  # For each count of arguments.
FURTHER_ARGUMENTS = 2  # How many to add for a builtin that takes any number.

# Makes #7, which only the wizard may touch, and its child #8, which is the programmer's.
PREPARATION = """
    add_property(create(#1), "x", 1, {#3, ""});
    add_verb(#7, {#3, "xd", "x"}, {"this", "none", "this"});
    add_property(create(#7, #4), "Ab c", {}, {#4, "rwc"});
    add_verb(#8, {#4, "rwxd", "x Ab*c"}, {"any", "in", "none"});
    set_verb_code(#8, 1, {"return args;"});
""".replace("\n", "")

# Values as MOO source. The first of each type is an ordinary one.
POOL = {
    INT: ["1", "0", "-1", "2", "256", "2147483647", "(-2147483647 - 1)"],
    OBJ: ["#8", "#7", "#6", WIZARD, "#-1", "#99"],
    STR: ['"x"', '""', '"Ab c"', '" -12 "', '"4294967297"', '"1e10"', '"~0a~FF"', r'"%(\"\\~"'],
    ERR: ["E_PERM", "E_NONE"],
    LIST: ['{1, "X", {2.5}}', "{}", '{"x"}', "{#7}", '{#4, "r"}', '{#4, "rx", "y"}',
           '{"this", "none", "any"}'],
    FLOAT: ["0.5", "0.0", "-1.0", "2147483647.5", "-1e300", "1e-300"],
    MAP: ['["x" -> 1, 2 -> {}]', "[]"],
    ANON: ["create(#1, 1)"],
}

# Patterns are matched against the whole of a call, such as `move(#8, #-1)`.
LEFT_OUT = re.compile("|".join([
    # These would end or disturb the connection that asks.
    r"(boot_player|recycle|set_player_flag|force_input|set_connection_option|switch_player"
    r"|connection_name_lookup|renumber|move|chparents?)\(#3\b.*",
    r"switch_player\(.*#3\b.*",
    r"notify\(#3, .*, .*, .*",  # A fourth argument can join its line to the answer's.
    # These would wait.
    r"(suspend|read|read_stdin)\(\)", r"read\(#3\b.*", r"background_test\(.*",
    r"(suspend|yin)\((1|2|256|0\.5|2147483647(\.5)?)[,)].*",
    # These would take all of the machine's memory or threads.
    r"argon2\(.*(256|2147|-1).*",
    # These could name a port, or a host that is not this one.
    r"listen\([^,]*, \(?-?\d+( - 1\))?(, .*|\))", r'(open_network_connection|curl)\(".*',
]))
LEFT_OUT_FOR_WIZARDS = re.compile(r'shutdown\((".*)?\)')
# These answer by chance, by the clock or about the server itself, so only types are compared.
UNSTEADY = re.compile("|".join([
    r"(f?time|f?random|random_bytes|task_id|ticks_left|seconds_left|process_id|memory_usage|usage"
    r"|db_disk_size|object_bytes|disassemble|verb_cache_stats|gc_stats|pcre_cache_stats"
    r"|connection_name|connection_info|listeners|idle_seconds|connected_seconds"
    r"|buffered_output_length|file_last_\w+|file_stat|server_version)\(.*",
    r"(ctime|function_info)\(\)", r'crypt\("(\\.|[^"\\])*"(, "x?")?\)',
]))
DESCRIPTION = re.compile(r'\{"(\w+)", (\d+), (-?\d+), \{([^}]*)\}\}')


@dataclass(frozen=True)
class Signature:
    name: str
    least: int
    most: int  # -1 if there is no limit.
    types: tuple[int, ...]


@dataclass(frozen=True)
class Trial:
    caller: str
    call: str

    def program(self) -> str:
        answer = f"typeof({self.call})" if UNSTEADY.fullmatch(self.call) else self.call
        return (f"set_task_perms({self.caller}); try return {{{answer}}}; "
                "except error (ANY) return error[1..3]; endtry")


def read_signatures(function_info: str) -> list[Signature]:
    """From the literal of what function_info() gives."""
    return [Signature(name, int(least), int(most), tuple(map(int, re.findall(r"-?\d+", types))))
            for name, least, most, types in DESCRIPTION.findall(function_info)]


def accepts(parameter: int, kind: int) -> bool:
    return parameter in (ANY, kind) or (parameter == NUMBER and kind in (INT, FLOAT))


def argument_lists(parameters: list[int], kinds: list[int]) -> Iterator[tuple[str, ...]]:
    choices = [[value for kind in kinds if accepts(parameter, kind) for value in POOL[kind]]
               for parameter in parameters]
    ordinary = [values[0] for values in choices]
    for place, kind in itertools.product(range(len(parameters)), kinds):
        for value in POOL[kind] if accepts(parameters[place], kind) else POOL[kind][:1]:
            yield (*ordinary[:place], value, *ordinary[place + 1:])
    if math.prod(map(len, choices)) <= MOST_COMBINATIONS:
        yield from itertools.product(*choices)
    else:
        chooser = random.Random(0)
        for _ in range(MOST_COMBINATIONS):
            yield tuple(map(chooser.choice, choices))


def trials_of(signature: Signature, caller: str, has_newer_types: bool) -> list[Trial]:
    kinds = [kind for kind in POOL if has_newer_types or kind not in (MAP, ANON)]
    most = signature.most if signature.most >= 0 else signature.least + FURTHER_ARGUMENTS
    parameters = [*signature.types, *[ANY] * most]
    calls: dict[str, None] = {}  # An ordered set.
    for count in range(most + 1):
        lists = argument_lists(parameters[:count], kinds)
        for arguments in itertools.islice(lists, 1 if count < signature.least else None):
            calls[f"{signature.name}({', '.join(arguments)})"] = None
    return [Trial(caller, call) for call in calls
            if not LEFT_OUT.fullmatch(call)
            and not (caller == WIZARD and LEFT_OUT_FOR_WIZARDS.fullmatch(call))]
