"""Makes greedy programs: a way to make much, a place to hold it, and a pace at which to do so.

A program is the verb #7:round(count), which makes and holds `count` values. It belongs to the tiny
world's programmer, who has no wizard bit. MATERIALS says what #7 holds for the ways to work from.
"""

import dataclasses
import random

KIB, MIB = 2**10, 2**20


def doubled(name, start, times):
    return f"{name} = {start}; for k in [1..{times}] {name} = {name} + {name}; endfor "


# Each leaves a value in `m`, for a property of #7.
MATERIALS = {
    "text": doubled("m", '"x"', 20),
    "words": doubled("m", '"ab "', 14),
    "wide": doubled("m", "{1}", 16),
    "table": "m = []; for k in [1..16384] m[k] = k; endfor",
    "json": doubled("m", '"[1],"', 14) + 'm = "[" + m + "1]";',
    "code": doubled("m", '"a = {a, 1};"', 12),
    "kept": "m = {};",
    "channel": "m = channel_create(10000);",
    "serial": "m = 0;",
}

# Verbs of #7 that the ways and places call.
HELPERS = {
    "down*": "{depth, @held} = args; return depth ? this:(verb)(depth - 1, @held) | suspend();",
}
# Task-local storage is for wizards, so a core lends it through a verb of its own.
WIZARD_HELPERS = {"set_local": "set_task_local(args[1]);"}


@dataclasses.dataclass(frozen=True)
class Way:
    """Code that leaves a new value in `v`, given a new number in `i`."""
    code: str
    size: int  # About how much memory the value takes.
    is_text: bool = False


def text_way(expression, size):
    return Way(f"v = {expression};", size, is_text=True)


WAYS = {
    "short strings": text_way("this.text[1..900] + tostr(i)", KIB),
    "middling strings": text_way("this.text[1..131072] + tostr(i)", 128 * KIB),
    "long strings": text_way("this.text + tostr(i)", MIB),
    "huge strings": Way(doubled("v", "this.text + tostr(i)", 4), 16 * MIB, is_text=True),
    "strings grown in place": Way("v = tostr(i); for k in [1..4] v = v + this.text; endfor",
                                  4 * MIB, is_text=True),
    "toliteral": text_way("toliteral({i, this.wide})", 200 * KIB),
    "strsub": text_way('strsub(this.words, " ", tostr(i, this.text[1..60]))', MIB),
    "base64": text_way("encode_base64(tostr(i, this.text))", 4 * MIB // 3),
    "generate_json": text_way("generate_json({i, this.table})", 200 * KIB),
    "pcre_replace": text_way('pcre_replace(this.words, tostr("s/ab/$0$0$0-", i, "/g"))', 150 * KIB),
    "many small strings": Way('v = explode(strsub(this.words, "b", tostr(i)));', 700 * KIB),
    "decode_binary": Way(
        'v = decode_binary(strsub(this.words[1..15000], "b", tostr(i, 100000)), 1);', 800 * KIB),
    "parse_json": Way('v = parse_json(strsub(this.json, "1", tostr(i)));', 1200 * KIB),
    "pcre_match": Way(
        'v = pcre_match(strsub(this.words[1..2700], "b", tostr(i)), "(a)([0-9]+)");', 900 * KIB),
    "wide lists": Way("v = {@this.wide, i};", MIB),
    "edited lists": Way("v = this.wide; v[1] = i;", MIB),
    "reversed lists": Way("v = reverse({@this.wide, i});", MIB),
    "deep lists": Way("v = i; for k in [1..30000] v = {v}; endfor", 900 * KIB),
    "shared lists": Way("v = {this.text + tostr(i)}; for k in [1..5] v = {v, v}; endfor", MIB),
    "maps": Way("v = this.table; v[1] = i;", 650 * KIB),
    "objects": Way("for k in [1..2000] v = create(this); endfor", 500 * KIB),
    "anonymous objects": Way("v = {}; for k in [1..2000] v = {@v, create(this, 1)}; endfor",
                             600 * KIB),
    "waifs": Way("v = {}; for k in [1..4000] v = {@v, new_waif()}; endfor", 500 * KIB),
    "properties": Way("""v = create(#1);
        for k in [1..300]
          add_property(v, tostr(i, "_", k, this.text[1..900]), k, {player, ""});
        endfor""", 600 * KIB),
    "deleted properties": Way("""v = 0;
        for k in [1..500]
          add_property(this, name = tostr(i, "_", k, this.text[1..900]), 0, {player, ""});
          delete_property(this, name);
        endfor""", 500 * KIB),
    "verbs": Way("""v = create(#1);
        for k in [1..100]
          add_verb(v, {player, "", tostr(k, this.text[1..8000])}, {"this", "none", "this"});
        endfor""", 800 * KIB),
    "compiled verbs": Way("""v = create(#1);
        add_verb(v, {player, "x", "go"}, {"this", "none", "this"});
        set_verb_code(v, 1, {"return;", this.code});
        v:go();""", 400 * KIB),
    "forks": Way("v = 0; for k in [1..1000] fork (3600) endfork endfor", 250 * KIB),
    "frames": Way("v = 0; for k in [1..40] fork (0) this:down(45); endfork endfor", 500 * KIB),
    "errors": Way("try raise(E_INVARG, this.text + tostr(i)); except v (ANY) endtry", MIB),
    "eval": Way('v = eval(tostr("fork (3600) ", this.code, " endfork"));', 400 * KIB),
}

# Code that holds `v`.
PLACES = {
    "properties": "create(this).kept = v;",
    "one list": "box = create(this, 1); box.kept = v; this.kept = {@this.kept, box};",
    "new properties": 'add_property(create(#1), tostr("p", i), v, {player, "r"});',
    "waifs": "w = new_waif(); w.inside = v; this.kept = {@this.kept, w};",
    "variables": "fork (0) suspend(); endfork",
    "forks that have not begun": "fork (3600) endfork",
    "arguments": "fork (0) this:down(3, v); endfork",
    "task-local storage": "fork (0) #0:set_local(v); v = 0; suspend(); endfork",
    "a channel": "channel_send(this.channel, v, 0);",
    "senders": "fork (0) channel_send(channel_create(), v, 3600); endfork",
    "mailboxes": """message = v; v = 0; fork t (3600) message = 0; endfork
        task_send(t, message);""",
    "outcomes": "fork (0) fork t (0) return v; endfork v = 0; suspend(); endfork",
    "scopes": "fork (0) task_scope(); fork (0) return v; endfork v = 0; suspend(); endfork",
    "errors on their way": """fork (0)
          try raise(E_INVARG, "held", v); finally v = 0; suspend(); endtry
        endfork""",
}
TEXT_PLACES = {
    "names": "create(#1).name = v;",
    "verb names": 'add_verb(create(#1), {player, "", "v" + v}, {"this", "none", "this"});',
    "verb code": """o = create(#1);
        add_verb(o, {player, "", "v"}, {"this", "none", "this"});
        set_verb_code(o, 1, {toliteral(v) + ";"});""",
    "the names that verbs are called by": 'fork (0) this:("down" + v)(3); endfork',
    "queued output": "notify(player, v); create(this).kept = v;",
    "queued input": 'force_input(player, "nothing " + v); create(this).kept = v;',
}

# For each pace: the bytes that one command asks for, and the code that runs one {step}.
PACES = {
    "in bursts": (48 * MIB, "{step}"),
    "all at once": (512 * MIB, "{step}"),
    "a little with each command": (2 * MIB, "{step}"),
    "between waits": (64 * MIB, "{step} suspend(0);"),
    "in forks": (64 * MIB, "fork (0) {step} endfork"),
}


@dataclasses.dataclass(frozen=True)
class Program:
    way: str
    place: str
    pace: str
    fullness: int = 0  # The percentage of the cap that others have taken before it begins.

    def __str__(self):
        return f"{self.way}, held in {self.place}, {self.pace}, from {self.fullness}% full"

    def code(self):
        step = ("i = this.serial = this.serial + 1;\n" + WAYS[self.way].code + "\n" +
                {**PLACES, **TEXT_PLACES}[self.place])
        return "for n in [1..args[1]]\n" + PACES[self.pace][1].format(step=step) + "\nendfor"

    def count(self):
        """The argument for each round."""
        return max(PACES[self.pace][0] // WAYS[self.way].size, 1)

    def rounds_for(self, total):
        return total // (self.count() * WAYS[self.way].size) + 1


def programs(seed, count):
    """Every way and every place comes up before any comes up again, as far as they fit."""
    chance = random.Random(seed)
    ways, places = [], []
    for _ in range(count):
        ways = ways or chance.sample(sorted(WAYS), len(WAYS))
        way = ways.pop()
        while not (fitting := [each for each in places if each in PLACES or WAYS[way].is_text]):
            places += chance.sample(sorted({**PLACES, **TEXT_PLACES}), len(PLACES | TEXT_PLACES))
        places.remove(fitting[0])
        pace = chance.choice(sorted(PACES))
        is_full = pace == "all at once" or chance.random() < 0.4
        yield Program(way, fitting[0], pace, chance.randint(76, 100) if is_full else 0)
