// Gives `password` to the player that `name` names, or with no name to the wizard who runs this.
// Returns {the player's title, whether it is that wizard, a warning or ""}, or a string that says
// why not.
// It must not wait: a waiting task is stored, and this one holds the password.

if (!name)
  found = {player};
elseif (match(name, "^#[0-9]+$"))
  found = valid(toobj(name)) ? occupants({toobj(name)}) | {};
else
  found = {};
  for candidate in (occupants(locate_by_name(name)))
    if (candidate.name == name)
      found = {@found, candidate};
    endif
  endfor
endif
if (!found)
  return tostr("there is no player ", toliteral(name));
elseif (length(found) > 1)
  return tostr("several players have that name: give one of ", toliteral(found));
elseif (length("é") > 1 && match(password, "[^ -~]"))
  return "nobody could type that password: this world takes only ASCII from its players";
endif
{who} = found;

warning = "";
try
  if (respond_to(#0, "operator_set_password"))
    if (refusal = #0:operator_set_password(who, password))
      return tostr(refusal);
    endif
    return {tostr(who.name, " (", who, ")"), who == player, warning};
  endif

  // Any other core is known by its code for passwords, in the places where cores keep that.
  holders = {#0};
  for start in ({`$login ! ANY', who})
    if (typeof(start) == OBJ && valid(start))
      for holder in (ancestors(start, 1))
        holders = setadd(holders, holder);
      endfor
    endif
  endfor
  code = "";
  for holder in (holders)
    for position in [1..length(verbs(holder))]
      text = tostr(@verb_code(holder, position));
      code = index(text, "password") ? code + text | code;
    endfor
  endfor

  // The hashes that the world already has say more. Only a few are needed.
  hashes = {};
  everyone = players();
  for someone in ({who, @everyone[1..min($, 200)]})
    if (typeof(hash = `someone.password ! ANY') == STR)
      hashes = {@hashes, hash};
    endif
  endfor
  hashes = toliteral(hashes);
  scheme = match(hashes, "\"%(%$2[aby]%$%|%$[156]%$%)");
  uses_crypt = match(code, "%bcrypt(") || scheme || pcre_match(hashes, "\"[./0-9A-Za-z]{13}\"");

  // A check that gives crypt() the whole hash as its salt accepts any scheme, as in
  // `strcmp(crypt(password, hash), hash)` or `hash != crypt(password, hash)`.
  checks_whole_hash = pcre_match(code, "crypt\\([^;,]+, ([\\w.]+)\\)(,| [=!]=) \\1\\b(?![.[])")
                      || pcre_match(code, "\\b([\\w.]+)(,| [=!]=) crypt\\([^;,]+, \\1\\)");
  cuts_salt = index(code, "[1..2]");

  if (index(code, "argon2_verify(") && `respond_to($login, "encrypt_password") ! ANY => 0')
    // ToastCore.
    who.password = $login:encrypt_password(password);
  elseif (!uses_crypt || typeof(`who.password ! E_PROPNF') == ERR)
    how = "set it with `mood eval`, or give the world a verb #0:operator_set_password";
    return tostr("this world keeps its passwords in a way of its own: ", how);
  elseif (scheme && !index(prefix = substitute("%1", scheme), "2"))
    who.password = crypt(password, salt(prefix, random_bytes(16)));
  elseif (scheme || (checks_whole_hash && !cuts_salt))
    who.password = crypt(password, salt("$2a$10$", random_bytes(16)));
  else
    // Every check accepts the oldest scheme, DES, whose salt is the hash's first two characters.
    who.password = crypt(password);
    if (length(password) > 8)
      warning = "this world's kind of hash keeps only the first 8 characters of a password";
    endif
  endif
except error (ANY)
  return tostr("the world could not set the password: ", error[2]);
endtry
return {tostr(who.name, " (", who, ")"), who == player, warning};
