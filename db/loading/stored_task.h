// A waiting task in the form in which it is stored. It holds source code and positions in the
// syntax tree, never bytecode, so that a later release of mood can still resume it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/value/value.h"

namespace mood {

// The place at which a frame resumes. `ordinal` is the `site` number (see parser/syntax/ast.h) of
// the call or the index expression in which the frame is waiting.
struct ResumePoint {
  enum class Kind : std::uint8_t {
    Start,       // A forked task that has not begun.
    Call,        // In a call of a verb or a builtin.
    Index,       // In a waif's :_index.
    IndexStore,  // In a waif's :_set_index.
  };

  bool operator==(const ResumePoint&) const = default;

  Kind kind = Kind::Start;
  std::uint32_t ordinal = 0;
};

// Why a `finally` block is running. The numbers are those of a textdump. Each reason comes with a
// value, which is described beside it.
enum class FinallyReason : std::uint8_t {
  FellThrough = 0,  // Its value is 0.
  Raised = 1,       // {code, message, value, traceback}
  Uncaught = 2,     // As for Raised, plus the traceback's lines; 0 when read from a textdump.
  Returned = 3,     // The value being returned.
  Exited = 5,       // {the loop's site, 1 for `continue` or 0 for `break`}
};

// The builtin that called a frame's verb, and what it needs to go on when the verb returns.
struct StoredContinuation {
  std::string builtin;
  int step = 0;  // As in a textdump, and as tracebacks show it: 2 after the first call.
  Value state;
};

struct StoredVariable {
  Value name;
  Value value;  // Type::None if it has none.
};

struct StoredFrame {
  Value source;        // The code that the frame runs. Frames of one verb share the string's block.
  int first_line = 1;  // The line number that the first line of `source` is reported as.
  // If the frame is running the body of a fork statement, that statement's `site` number.
  std::optional<std::uint32_t> fork;
  ResumePoint resume;

  // Every predefined variable, in order, then the program's own.
  std::vector<StoredVariable> variables;

  // What the constructs around the resume point have evaluated so far, outermost first. This is
  // LambdaMOO's operand stack without its labels and markers:
  //   for x in (e)         the collection, then the position of the next item, from 1
  //   for x in [a..b]      the next value, then the last
  //   try ... except       in the body, each arm's codes: a list, or 0 for ANY
  //   `e ! codes'          in e, the codes
  //   finally              in the block, a FinallyReason and its value
  //   {a, b}, f(a, b)      after the first item, the list so far
  //   o:v(args)            the object, the verb's name, then as for a list
  //   [k -> v]             the map so far; in a key, also its value, which is evaluated first
  //   a + b, a[i], a[i..j] the operands to the left
  //   {?x = d} = e         in a default, the list
  //   o.p[i][j] = e        o, "p", o.p, i, o.p[i], j; for a variable, its value stands first
  // The operands of the waiting call itself are not among them. At an IndexStore, the value being
  // assigned comes last.
  std::vector<Value> operands;

  Value self;                 // `this`
  Value definer;              // The object that holds the verb.
  Value verb;                 // The name that it was called by; for a waif, with its prefix.
  Value verb_names;           // All of the verb's names.
  ObjId receiver = kNothing;  // Where lookup began: `this`, a waif's class or a prototype.
  ObjId player = kNothing;
  ObjId programmer = kNothing;
  bool debug = true;     // The verb's `d` flag.
  bool threaded = true;  // What set_thread_mode() sets.
  std::optional<StoredContinuation> continuation;
};

struct StoredTask {
  enum class State : std::uint8_t {
    Forked,       // Not begun. It has one frame.
    Suspended,    // Resumes at `due`, or when what it waits for comes.
    Interrupted,  // Waits for something that a restart destroys, so it resumes with E_INTRPT.
  };

  Int id = 0;
  State state = State::Forked;
  std::optional<double> due;        // Seconds since 1970. Without it, the task waits indefinitely.
  Int sequence = 0;                 // Of two tasks with the same `due`, the lower goes first.
  Value wake_value;                 // What the wait returns at `due`, or raises if it is an error.
  std::string waiting_for;          // For an interrupted task, as queued_tasks() describes it.
  Value local;                      // Task-local storage.
  int max_depth = 0;                // The task's limit on the depth of its calls.
  std::vector<StoredFrame> frames;  // Outermost first.
  // Further state that only the scheduler reads, as a map with string keys, or 0 if there is none.
  // A textdump cannot hold it.
  Value details;
  // Information that the scheduler can do without, such as who forked the task, or 0 if there is
  // none. The task runs without it, so a textdump drops it with no warning.
  Value notes;
};

// Something other than a task that the scheduler stores: a "channel", a "scope", or its counters.
struct StoredRecord {
  std::string kind;
  Int id = 0;
  Value value;
};

}  // namespace mood
