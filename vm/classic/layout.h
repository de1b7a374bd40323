// Works out where a classic server's bytecode has each call of a program, and what its stack holds
// there.
//
// *Classic* means belonging to LambdaMOO, Stunt or ToastStunt, the servers (servers.h) whose
// textdumps mood reads and writes. This folder imports and exports whole worlds (import.h,
// export.h), as a textdump or as a directory tree (db/tree/). The file formats are in db/; what is
// here needs the parser: verbs' code (code.h) and waiting tasks (task_import.h, task_export.h).
//
// A textdump gives a suspended frame's position as a program counter into classic bytecode, with
// the raw operand stack. A stored frame (db/loading/stored_task.h) gives the site of a call in the
// syntax tree, with only the operands. A *layout* translates between the two. It walks the tree as
// the classic compiler would, but makes no bytecode: it only adds up the sizes of the instructions
// (extent.h) and notes the *role* of each stack entry, by which stack.h converts the entries. The
// sizes depend on the set of opcodes, which differs between versions and builds of those
// servers, and on the variables' numbers (variables.h).
//
// In this folder a *slot* is a classic variable's number or one place on the classic stack, never
// an object's property. A *mark* is a numbered position in the bytecode, whose program counter is
// not known until the whole of its vector (the main code, or one fork's body) has been measured.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "db/textdump/classic_task.h"
#include "parser/syntax/ast.h"

namespace mood::classic {

// What differs between the bytecodes of the servers that write dumps.
struct Opcodes {
  bool operator==(const Opcodes&) const = default;

  // An integer literal from -10 to this number is encoded in the opcode itself, and takes no more
  // room. The limit depends on how many opcodes the server uses for other things.
  Int largest_inline_integer = 0;
  // Whether `for x in (...)` is the extended opcode that keeps an iterator, rather than the older
  // one-byte opcode that keeps an index.
  bool has_iterators = false;
};

constexpr Opcodes kToastStunt{97, true};

// A `break` or `continue` that is put off while a `finally` block runs. A stored frame names it by
// `loop_site` and `continues`, and a classic stack by `depth` and `pc`.
struct PendingExit {
  std::uint32_t loop_site = 0;
  bool continues = false;
  std::uint32_t depth = 0;  // The depth of the stack at the place that it jumps to.
  std::uint32_t pc = 0;
};

// What one place on the classic stack is for. A stored frame has an operand for each of the first
// four kinds. It leaves out the other four, whose value is always `fixed`.
struct SlotRole {
  enum class Kind : std::uint8_t {
    Operand,         // A value that is the same in a stored frame.
    Cursor,          // A `for` loop's position in the collection just below it.
    FinallyValue,    // The value of the FinallyReason below it; may be one of `exits`.
    NamedArguments,  // call_function()'s arguments so far: the name `fixed`, then the rest.
    Fixed,           // An ordinary value.
    Label,           // The program counter of an error handler.
    CatchMarker,     // A marker that counts the error handlers below it.
    FinallyMarker,   // A marker that holds the program counter of a `finally` block.
  };

  Kind kind = Kind::Operand;
  Value fixed;
  std::vector<PendingExit> exits;
};

// One call of a verb or a builtin, located both in the syntax tree and in classic bytecode.
struct CallPlace {
  std::uint32_t site = 0;
  bool calls_builtin = false;
  int vector = textdump::kMainVector;  // The classic number of the vector that the call is in.
  std::optional<std::uint32_t> fork_site;
  std::uint32_t call_pc = 0;    // The program counter of the call itself.
  std::uint32_t pc = 0;         // The program counter just after the call.
  std::vector<SlotRole> stack;  // Bottom first, without the call's own operands.
};

struct LayoutOptions {
  Opcodes opcodes = kToastStunt;
  // The classic compiler's slot for each of the tree's variables.
  std::vector<std::uint32_t> slots;
  // Says whether a builtin is *spelled out*: written as call_function("name", ...) in the code that
  // the classic server is given, because that server may lack it.
  std::function<bool(std::string_view)> is_spelled_out;
};

// What the classic compiler makes of a whole program, added up.
struct CodeTotals {
  std::size_t code_bytes = 0;      // In all of its vectors.
  std::size_t literal_weight = 0;  // Of its distinct literals, apart from inline integers.
  std::size_t forks = 0;
  std::vector<bool> is_named;  // For each of the tree's variables, whether the code names it.
};

class Layout {
 public:
  Layout(const Tree& tree, const LayoutOptions& options);

  const CodeTotals& totals() const { return totals_; }

  // Each gives nothing if there is no such call. `pc` is the program counter just after the call.
  std::optional<CallPlace> at_site(std::uint32_t site) const;
  std::optional<CallPlace> at_pc(int vector, std::uint32_t pc) const;

 private:
  class Surveyor;

  // Links in the tables below are indexes, or kNone.
  static constexpr std::uint32_t kNone = UINT32_MAX;

  // One entry of a stack. A stack is a chain of these through `below`, so calls share the entries
  // that their stacks have in common.
  struct Slot {
    SlotRole::Kind kind = SlotRole::Kind::Operand;
    Value fixed;
    // For a Label or a FinallyMarker, the mark of its handler. For a FinallyValue, the innermost
    // loop around the `finally` block.
    std::uint32_t link = kNone;
    std::uint32_t below = kNone;
    std::uint32_t depth = 0;  // The depth of the stack, counting this entry.
  };

  struct Loop {
    std::uint32_t site = 0;
    std::uint32_t outer = kNone;
    std::uint32_t depth_outside = 0;  // The depth of the stack after a `break`.
    std::uint32_t depth_inside = 0;   // The depth of the stack after a `continue`.
    std::uint32_t top_mark = 0;
    std::uint32_t end_mark = 0;
  };

  struct Call {
    std::uint32_t site = 0;
    bool calls_builtin = false;
    std::optional<std::uint32_t> fork_site;
    std::uint32_t mark = 0;  // The mark at the call's instruction.
    std::uint32_t top_slot = kNone;
  };

  std::uint32_t pc_after(const Call& call) const;
  int vector_of(const Call& call) const;
  CallPlace describe(const Call& call) const;
  SlotRole describe(const Slot& slot) const;

  std::vector<std::uint32_t> marks_;  // Each mark's program counter, within its own vector.
  std::vector<Slot> slots_;
  std::vector<Loop> loops_;
  std::vector<Call> calls_;
  std::vector<std::uint32_t> fork_sites_;  // The site of each fork, by its vector's number.
  CodeTotals totals_;
};

}  // namespace mood::classic
