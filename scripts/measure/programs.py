"""Makes random MOO programs that use the whole language, go wrong often, and always end."""

import random
from dataclasses import dataclass

VARIABLES = ["n", "m", "f", "s", "l", "k", "d", "u"]
PROLOGUE = 'n = 3; m = -7; f = 1.5; s = "Hello"; l = {1, {2, 3, {4}}, "x"}; k = {5, 6, 7}; '
EPILOGUE = "return {n, m, f, s, l, k, d, `u ! ANY', this.p, this.q};"

INTEGERS = ["0", "1", "2", "3", "1", "2", "-1", "5", "-7", "63", "64", "100", "3000000000",
            "n", "m"]
STRINGS = ['""', '"a"', '"b"', '"A"', '"hello"', '"ell"', '"p"', "s"]
OTHERS = ["(f - f)", "2.5", "-1.0", "1e308", "#0", "#1", "#-1", "#99", "E_PERM", "E_DIV", "E_NONE",
          "true", "false", "{}", "[]", "INT", "STR", "this", "args", "verb", "caller", "player",
          "dobjstr", "this.p", "this.q", "$nothing"]
ARITHMETIC = ["+", "-", "*", "/", "%", "+", "-", "|.", "&.", "^.", "<<", ">>"]
RELATIONS = ["==", "!=", "<", "<=", ">", ">=", "in", "&&", "||"]
CODES = ["ANY", "ANY", "E_TYPE", "E_RANGE, E_DIV", "E_VARNF, E_TYPE, E_RANGE", "@{E_TYPE, E_ARGS}",
         "@k", "E_PERM, n"]
CONTAINERS = ["l", "k", "d", "s", "l", "k", "this.p", "this.q", "u", "n"]
# Each with its number of arguments.
FUNCTIONS = {"length": 1, "typeof": 1, "valid": 1, "tostr": 2, "toliteral": 1, "listappend": 2,
             "setadd": 2, "listdelete": 2, "mapdelete": 2, "abs": 1, "ticks_left": 0, "raise": 1,
             "equal": 2, "callers": 1, "pass": 1}
# The verbs that scripts/compare defines for programs to call.
VERBS = ["echo", "fail", "quiet", "context", "missing"]
# What the programs for the older servers use as well.
NARROW_EDGES = ["2147483647", "-2147483648", "2147483646", "-2147483647", "65536", "46341", "31",
                "32", "4294967297"]
OLDER_OTHERS = ["-7.5", "#2147483647", "#-2147483648", "#4294967297", "MAP", "anon", "Waif", "BOOL"]
# The words above that need maps or bit operators.
NEWER_WORDS = {"[]", "|.", "&.", "^.", "<<", ">>", "^", "mapdelete"}


@dataclass(frozen=True)
class Grammar:
    """What one server compiles."""

    # Maps, bit operators, `^` as an index, and `for x, i`.
    has_newer_syntax: bool = True
    # Its integers have 32 bits and `true` is an ordinary variable, so its programs try those too.
    is_older: bool = False

    def known(self, words: list[str]) -> list[str]:
        return [word for word in words if self.has_newer_syntax or word not in NEWER_WORDS]

    def property_value(self) -> str:
        """What `this.p` holds when a program starts."""
        return '{1, {2, 3}, ["a" -> {4}]}' if self.has_newer_syntax else '{1, {2, 3}, {"a", {4}}}'

    def nested_value(self) -> str:
        """What `d` holds when a program starts."""
        if self.has_newer_syntax:
            return '["a" -> 1, "b" -> {1, 2}, 3 -> [1 -> 2]]'
        return '{"ab", {1, 2}, {{1, "cd"}}}'


GRAMMARS = {"lambdamoo": Grammar(has_newer_syntax=False, is_older=True),
            "stunt": Grammar(is_older=True),
            "toaststunt": Grammar()}


class Generator:
    def __init__(self, seed: int, dialect: str = "toaststunt") -> None:
        self.grammar = grammar = GRAMMARS[dialect]
        self.integers = INTEGERS + NARROW_EDGES * grammar.is_older
        self.others = grammar.known(OTHERS) + OLDER_OTHERS * grammar.is_older
        self.arithmetic = grammar.known(ARITHMETIC) + ["^", "%", "*"] * grammar.is_older
        self.random = random.Random(seed)
        self.loops: list[str] = []
        self.brackets = 0

    def program(self) -> list[str]:
        prologue = f"{PROLOGUE}d = {self.grammar.nested_value()};"
        return [prologue, *self.block(3, self.random.randint(1, 5)), EPILOGUE]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def block(self, depth: int, count: int | None = None) -> list[str]:
        count = self.random.randint(0, 3) if count is None else count
        return [line for _ in range(count) for line in self.statement(depth)]

    def statement(self, depth: int) -> list[str]:
        if self.grammar.is_older and self.chance(0.02):
            return [f"fork task ({self.expression(1)})", "endfork", "kill_task(task);"]
        kind = self.random.randrange(20 if depth > 0 else 11)
        if kind < 7:
            effect = self.assignment(2)
            return [f"`{effect} ! ANY';" if self.chance(0.65) else f"{effect};"]
        if kind < 9:
            effect = self.expression(3)
            return [f"u = `{effect} ! ANY';" if self.chance(0.6) else f"{effect};"]
        if kind < 11:
            if self.loops and self.chance(0.8):
                label = self.random.choice(["", *self.loops])
                return [f"{self.random.choice(['break', 'continue'])} {label};"]
            return [f"return {self.expression(2)};" if self.chance(0.3) else "n = n + 1;"]
        if kind < 13:
            return self.conditional(depth - 1)
        return self.loop(depth - 1) if kind < 16 else self.guarded(depth - 1)

    def conditional(self, depth: int) -> list[str]:
        lines = [f"if ({self.condition(3)})", *self.block(depth)]
        while self.chance(0.3):
            lines += [f"elseif ({self.condition(2)})", *self.block(depth)]
        if self.chance(0.5):
            lines += ["else", *self.block(depth)]
        return [*lines, "endif"]

    def loop(self, depth: int) -> list[str]:
        name = f"i{len(self.loops)}"
        counter = f"c{len(self.loops)}"
        ends = ["1", "0", "3", "2", "#1", "#3", "length(k)", "f"]
        pair = f"{name}, u" if self.grammar.has_newer_syntax else name
        edges = ["2147483646..2147483647", "-2147483648..-2147483647", "#2147483646..#2147483647"]
        head = self.random.choice([
            *([f"for {name} in [{self.random.choice(edges)}]"] if self.grammar.is_older else []),
            f"for {name} in [{self.random.choice(ends)}..{self.random.choice(ends)}]",
            f"for {name} in [1..3]",
            f"for {name} in ({self.random.choice(CONTAINERS)})",
            f"for {pair} in ({self.expression(1)})",
            f"{counter} = 0; while {name} (({counter} = {counter} + 1) < 3)",
            f"{counter} = 0; while (({counter} = {counter} + 1) < 4 && {self.condition(1)})"])
        self.loops.append("" if "while (" in head else name)
        body = self.block(depth)
        self.loops.pop()
        return [head, *body, "endwhile" if "while" in head else "endfor"]

    def guarded(self, depth: int) -> list[str]:
        lines = ["try", *self.block(depth, self.random.randint(1, 3))]
        if self.chance(0.4):
            return [*lines, "finally", *self.block(depth), "endtry"]
        for codes in [*self.random.sample(CODES[2:], self.random.randint(0, 1)),
                      self.random.choice(CODES)]:
            lines += [f"except {self.random.choice(['', 'u'])} ({codes})", *self.block(depth)]
        return [*lines, "endtry"]

    def condition(self, depth: int) -> str:
        kind = self.random.randrange(6 if depth > 0 else 3)
        if kind < 2:
            return f"{self.integer(1)} {self.random.choice(RELATIONS[:6])} {self.integer(1)}"
        if kind == 2:
            return f"({self.expression(depth)})"
        if kind == 3:
            return f"!({self.condition(depth - 1)})"
        joint = self.random.choice(["&&", "||"])
        return f"({self.condition(depth - 1)} {joint} {self.condition(depth - 1)})"

    def integer(self, depth: int) -> str:
        if depth <= 0 or self.chance(0.6):
            return self.random.choice([*self.integers, *filter(None, self.loops)])
        left = self.integer(depth - 1)
        return f"({left} {self.random.choice(self.arithmetic)} {self.integer(0)})"

    def subscript(self, depth: int, as_range: bool) -> str:
        self.brackets += 1
        usual = self.grammar.known(["1", "2", "1", "2", "3", "$", "^", '"a"', '"b"', "0"])
        usual += ["-1"] * self.grammar.is_older
        ends = [self.random.choice(usual) if self.chance(0.8) else self.expression(depth)
                for _ in range(1 + as_range)]
        self.brackets -= 1
        return f"[{' .. '.join(ends)}]"

    def part(self, depth: int) -> str:
        base = self.random.choice([*CONTAINERS, f"({self.expression(depth)})"])
        return base + self.subscript(depth, self.chance(0.3))

    def items(self, depth: int, count: int | None = None) -> str:
        count = self.random.randint(0, 4) if count is None else count
        return ", ".join(f"@{self.random.choice(['k', 'l', '{}', self.expression(depth)])}"
                         if self.chance(0.2) else self.expression(depth) for _ in range(count))

    def assignment(self, depth: int) -> str:
        kind = self.random.randrange(10)
        container = self.random.choice(CONTAINERS)
        value = self.expression(depth)
        if kind < 2:
            places = [*VARIABLES, "this.p", "this.(s)", "#99.p", "dobjstr", "player", "INT"]
            places += ["true", "MAP"] * self.grammar.is_older
            return f"{self.random.choice(places)} = {value}"
        if kind < 6:
            path = "".join(self.subscript(depth - 1, False)
                           for _ in range(self.random.choice([1, 1, 1, 2, 2, 3]) - (kind == 5)))
            return f"{container}{path}{self.subscript(depth - 1, True) * (kind == 5)} = {value}"
        if kind < 9:
            form = self.random.choice(["{{@{0}, {1}}}", "{0} + ({1})", "listappend({0}, {1})",
                                       "{{@{0}, @{0}}}", "{0} + {0}", "listdelete({0}, {1})"])
            return f"{container} = {form.format(container, value)}"
        return f"{{{self.scatter_targets(depth - 1)}}} = {self.random.choice(['k', 'l', value])}"

    def scatter_targets(self, depth: int) -> str:
        forms = ["{0}", "{0}", "?{0}", "?{0} = {1}"]
        targets = [self.random.choice(forms).format(name, self.expression(depth))
                   for name in self.random.sample(VARIABLES, self.random.randint(1, 4))]
        if self.chance(0.5):
            targets.insert(self.random.randint(0, len(targets)), "@u")
        return ", ".join(targets)

    def atom(self) -> str:
        if self.brackets and self.chance(0.1):
            return "$"
        kinds = [self.integers, STRINGS, self.others, VARIABLES]
        return self.random.choice(self.random.choice(kinds))

    def call(self, depth: int) -> str:
        if self.chance(0.5):
            name = self.random.choice(self.grammar.known(list(FUNCTIONS)))
            count = FUNCTIONS[name]
            return f"{name}({self.items(depth, count if self.chance(0.9) else None)})"
        holder = "this" if self.chance(0.9) else f"({self.atom()})"
        verb = self.random.choice(VERBS)
        name = self.random.choice([verb, verb, verb, f'("{verb}")', f"({self.atom()})"])
        return f"{holder}:{name}({self.items(depth)})"

    def expression(self, depth: int) -> str:
        if depth <= 0 or self.chance(0.15):
            return self.atom()
        depth -= 1
        # Left without brackets now and then, to try precedence.
        wrap = "({})" if self.chance(0.8) else "{}"
        match self.random.randrange(14):
            case 0 | 1:
                return self.integer(depth + 1)
            case 2 | 3:
                operator = self.random.choice(self.arithmetic + RELATIONS + ["^"])
                return wrap.format(f"{self.expression(depth)} {operator} {self.expression(depth)}")
            case 4:
                prefix = self.random.choice("!-~" if self.grammar.has_newer_syntax else "!-")
                return wrap.format(f"{prefix}{self.expression(depth)}")
            case 5:
                return f"{{{self.items(depth)}}}"
            case 6:
                if not self.grammar.has_newer_syntax:
                    return self.part(depth)
                keys = self.random.sample([*INTEGERS, *STRINGS, "k", "#1", "2.5"], 2)
                return f"[{', '.join(f'{key} -> {self.expression(depth)}' for key in keys)}]"
            case 7 | 8:
                return self.part(depth)
            case 9:
                arms = f"{self.expression(depth)} | {self.expression(depth)}"
                return f"({self.condition(depth)} ? {arms})"
            case 10:
                default = f" => {self.expression(depth)}" if self.chance(0.5) else ""
                return f"`{self.expression(depth)} ! {self.random.choice(CODES)}{default}'"
            case 11:
                return f"({self.assignment(depth)})"
            case _:
                return self.call(depth)
