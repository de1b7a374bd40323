// Where a classic server's bytecode has each call of a program, and what its stack holds there.
// No bytecode is made: only the sizes of its parts matter.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "db/textdump/classic_task.h"
#include "parser/syntax/ast.h"

namespace mood::classic {

// What differs between the servers that write dumps.
struct Dialect {
  bool operator==(const Dialect&) const = default;

  // Integers from -10 to this take no room beyond their opcode. It depends on how many opcodes
  // the server has for other things.
  Int largest_inline_integer = 0;
  bool has_iterators = false;
};

constexpr Dialect kToastStunt{97, true};

// A `break` or `continue` that waits for a `finally` block.
struct PendingExit {
  std::uint32_t loop_site = 0;
  bool continues = false;
  std::uint32_t depth = 0;  // Of the stack where it lands.
  std::uint32_t pc = 0;
};

// What one place on the stack is for.
struct SlotRole {
  enum class Kind : std::uint8_t {
    Operand,         // The same as in a stored frame.
    Cursor,          // Of a loop over the collection below it.
    FinallyValue,    // Of the reason below it, which may be one of `exits`.
    NamedArguments,  // An operand, but with `fixed` before its items.
    Fixed,           // Always `fixed`; a stored frame leaves it out.
    Label,           // The same, where `fixed` is a program counter.
    CatchMarker,     // The same, with a marker's type.
    FinallyMarker,
  };

  Kind kind = Kind::Operand;
  Value fixed;
  std::vector<PendingExit> exits;
};

struct CallPlace {
  std::uint32_t site = 0;
  bool calls_builtin = false;
  int vector = textdump::kMainVector;
  std::optional<std::uint32_t> fork_site;
  std::uint32_t call_pc = 0;
  std::uint32_t pc = 0;  // After the call.
  std::vector<SlotRole> stack;
};

struct LayoutOptions {
  Dialect dialect = kToastStunt;
  // The classic compiler's slot for each of the tree's variables.
  std::vector<std::uint32_t> slots;
  // Builtins that the classic server will be given as call_function("name", ...).
  std::function<bool(std::string_view)> is_spelled_out;
};

class Layout {
 public:
  Layout(const Tree& tree, const LayoutOptions& options);

  std::optional<CallPlace> at_site(std::uint32_t site) const;
  std::optional<CallPlace> at_pc(int vector, std::uint32_t pc) const;

 private:
  class Surveyor;

  // Links in the tables below are indexes, or kNone.
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Slot {
    SlotRole::Kind kind = SlotRole::Kind::Operand;
    Value fixed;
    std::uint32_t link = kNone;  // A label's mark, or the loop around a `finally` block.
    std::uint32_t below = kNone;
    std::uint32_t depth = 0;  // Counting itself.
  };

  struct Loop {
    std::uint32_t site = 0;
    std::uint32_t outer = kNone;
    std::uint32_t depth_outside = 0;
    std::uint32_t depth_inside = 0;
    std::uint32_t top_mark = 0;
    std::uint32_t end_mark = 0;
  };

  struct Call {
    std::uint32_t site = 0;
    bool calls_builtin = false;
    std::optional<std::uint32_t> fork_site;
    std::uint32_t mark = 0;  // At the call.
    std::uint32_t top_slot = kNone;
  };

  std::uint32_t pc_after(const Call& call) const;
  int vector_of(const Call& call) const;
  CallPlace describe(const Call& call) const;
  SlotRole describe(const Slot& slot) const;

  std::vector<std::uint32_t> marks_;  // Each is a program counter in its own vector.
  std::vector<Slot> slots_;
  std::vector<Loop> loops_;
  std::vector<Call> calls_;
  std::vector<std::uint32_t> fork_sites_;  // By vector.
};

}  // namespace mood::classic
