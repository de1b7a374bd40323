object #14
name "Passwords"
parent #1
owner #3
flags readable

property shortest owner #3 perms "r" = 6
property longest owner #3 perms "r" = 200
property argon2_iterations owner #3 perms "r" = 2
property argon2_memory_kib owner #3 perms "r" = 19456

set description = {
  "Asks for passwords, and hashes them with Argon2id off the scheduler's thread.",
  "A waiting task is stored with its variables, so a password is never kept in",
  "one. It is held in task-local storage, and taken out by the call that hashes it.",
  "A refusal is raised, with the code \"refused\".",
}

verb hold this none this owner #3 perms "rxd"
  // Keeps a password for the next hash() or matches() of this task.
  caller_perms().wizard || raise(E_PERM);
  set_task_local("password", $text:trim(args[1]));
endverb

verb "held take" this none this owner #3 perms "rxd"
  // Gives the held password, or "". take() also forgets it.
  caller_perms().wizard || raise(E_PERM);
  password = `task_local("password") ! E_RANGE => ""';
  verb == "take" && set_task_local("password", "");
  return password;
endverb

verb ask this none this owner #3 perms "rxd"
  // Prompts a connection with its echo off, and holds the answer.
  caller_perms().wizard || raise(E_PERM);
  {connection, prompt} = args;
  set_connection_option(connection, "client-echo", 0);
  try
    notify(connection, prompt, 0, 1);
    this:hold(read(connection));
  finally
    // The client did not show the line's end either.
    notify(connection, "");
    `set_connection_option(connection, "client-echo", 1) ! E_INVARG';
  endtry
  this:held() || raise("refused", "You typed nothing, so nothing was done.");
endverb

verb weakness this none this owner #3 perms "rxd"
  // Says what is wrong with the held password, if anything.
  caller_perms().wizard || raise(E_PERM);
  password = this:held();
  if (length(password) < this.shortest || length(password) > this.longest)
    return tostr("a password needs from ", this.shortest, " to ", this.longest, " characters");
  elseif (index(password, "#$") == 1)
    return "a password cannot start with #$, which marks a line as out of band";
  endif
  return "";
endverb

verb hash this none this owner #3 perms "rxd"
  // Hashes the held password.
  caller_perms().wizard || raise(E_PERM);
  {?without_waiting = false} = args;
  without_waiting && set_thread_mode(0);
  hash = argon2(this:take(), random_bytes(16), this.argon2_iterations, this.argon2_memory_kib);
  typeof(hash) == STR || raise(E_RANGE, "argon2() refuses the costs on $passwords");
  return hash;
endverb

verb matches this none this owner #3 perms "rxd"
  // Whether the held password is the one that was hashed.
  caller_perms().wizard || raise(E_PERM);
  {hash} = args;
  return argon2_verify(hash, this:take());
endverb

verb choose this none this owner #3 perms "rxd"
  // Returns the hash of a new password: the held one, or else one that is typed twice.
  caller_perms().wizard || raise(E_PERM);
  {connection} = args;
  is_asked = !this:held();
  is_asked && this:ask(connection, "New password: ");
  if (weakness = this:weakness())
    raise("refused", tostr("That won't do: ", weakness, "."));
  endif
  hash = this:hash();
  if (is_asked)
    this:ask(connection, "Type it again: ");
    this:matches(hash) || raise("refused", "The two differ, so nothing was done.");
  endif
  return hash;
endverb

verb check this none this owner #3 perms "rxd"
  // Refuses unless the held password is the player's. Repeated failures must wait.
  caller_perms().wizard || raise(E_PERM);
  {connection, who} = args;
  source = $throttle:source(connection);
  // A new password starts a new count.
  account = tostr("guesses at ", string_hash(who.password), " from ", source);
  anyone = tostr("guesses from ", source);
  if (wait = max($throttle:wait(account, 3), $throttle:wait(anyone, 30)))
    raise("refused", tostr("Too many wrong passwords. Try again in ", $text:duration(wait), "."));
  endif
  // It counts before the answer is known, so that guessing on many connections gains nothing.
  $throttle:count(account);
  if (!this:matches(hash = who.password) || !equal(hash, who.password))
    $throttle:count(anyone);
    server_log(tostr("LOGIN: a wrong password for ", $text:title(who), " from ", source), 6);
    raise("refused", "That is not the password.");
  endif
  $throttle:forget(account);
endverb

verb converse this none this owner #3 perms "rxd"
  // Calls an object's verb, which may ask for passwords. Until it ends, the connection's lines go
  // only to those prompts. Returns its value, or shows its refusal and returns 0.
  caller_perms().wizard || raise(E_PERM);
  {connection, object, name, @arguments} = args;
  starts = $login.starts;
  set_connection_option(connection, "hold-input", 1);
  try
    try
      result = object:(name)(connection, @arguments);
      if (starts == $login.starts)
        return result;
      endif
    except refusal ("refused", E_QUOTA)
      notify(connection, refusal[1] == E_QUOTA ? "The server is busy. Try again." | refusal[2]);
      // Passwords that were typed ahead must not be run as commands.
      valid(connection) && flush_input(connection);
    except (E_INVARG, E_INTRPT)
      // The connection has closed.
    endtry
  finally
    this:take();
    `set_connection_option(connection, "hold-input", 0) ! E_INVARG';
  endtry
endverb

verb change this none this owner #3 perms "rxd"
  // The conversation of @password and @newpassword.
  caller_perms().wizard || raise(E_PERM);
  {connection, who} = args;
  if (who == connection)
    who.password || raise("refused", "You have no password. A wizard's `@newpassword` sets one.");
    this:ask(connection, "Old password: ");
    this:check(connection, who);
  endif
  who.password = this:choose(connection);
  server_log(tostr("LOGIN: ", $text:title(connection), " set the password of ", $text:title(who)));
  notify(connection, "The password is changed.");
endverb
