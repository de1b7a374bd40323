--- searches count characters and fold their case
return {index("añoÑ", "Ñ"), index("añoÑ", "Ñ", 1), index("ééaé", "a", 0, 1), rindex("ñañ語", "Ñ"),
        rindex("ñañ語", "ñ", 0, -2)};
=> {2, 4, 2, 3, 1}

--- strsub replaces letters whose cases differ in size
return strsub("xⱥyȺz", "Ⱥ", "語");
=> "x語y語z"

--- strtr maps whole characters
return {strtr("Été 語", "é語", "a"), strtr("été", "t", "s"), strtr("aA", "a", "ö")};
=> {"Ata ", "ésé", "öÖ"}

--- strings are split, reversed and sliced by character
return {explode("a→b←c", "→←"), reverse("aé語🙂"), slice({"é語"}, 2)};
=> {{"a", "b←c"}, "🙂語éa", {"語"}}

--- patterns take whole characters
return {match("año", "^a.o$")[1..2], match("— ÉTÉ!", "%w+")[1..2], match("aΒγ", "[α-ω]+")[1..2],
        rmatch("語a語", "[^a]")[1..2], match("語語本", "語*語本")[1..2], match("ÉA", "é", 1)};
=> {{1, 3}, {3, 5}, {2, 3}, {3, 3}, {1, 3}, {}}

--- substitute counts characters
return substitute("%2%1", match("é語 ü", "%(%w+%) %(.%)"));
=> "üé語"

--- chr takes code points, and refuses a surrogate
return {chr(233, 128578), `chr(55296) ! ANY', `chr(1114112) ! ANY'};
=> {"é🙂", E_INVARG, E_INVARG}

--- binary strings hold the bytes of UTF-8
return {encode_binary("é"), decode_binary("é")};
=> {"~C3~A9", {195, 169}}

--- sets, maps and sorting fold case
return {setadd({"É"}, "é"), maphaskey(["É" -> 1], "é"), sort({"Ö", "é", "z"}),
        sort({"É10", "é9"}, {}, 1)};
=> {{"É"}, 1, {"z", "é", "Ö"}, {"é9", "É10"}}

--- url_decode gives a programmer control codes as numbers, and U+FFFD for invalid bytes
set_task_perms(#4);
return url_decode("%C3%A9%0A%FF%C0%8A%C3%1B%A9");
=> {"é", 10, "����", 27, "�"}
