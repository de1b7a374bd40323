#include "vm/classic/layout.h"

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "db/value/compare.h"
#include "vm/classic/extent.h"

namespace mood::classic {
namespace {

using Kind = SlotRole::Kind;

constexpr Int kSmallestInlineInteger = -10;
// A variable whose slot is below this is read or written by an opcode of its own, with no operand.
constexpr std::uint32_t kInlineVariables = 32;
constexpr std::uint32_t kByteRange = 1U << 8U;
constexpr std::uint32_t kShortRange = 1U << 16U;

// The sizes of classic instructions. An extended opcode takes two bytes, and any other takes one.
constexpr Extent kPlain{.bytes = 1};
constexpr Extent kExtended{.bytes = 2};
constexpr Extent kBranch{.bytes = 1, .labels = 1};
constexpr Extent kExtendedBranch{.bytes = 2, .labels = 1};
constexpr Extent kBuiltinCall{.bytes = 2};
constexpr Extent kBound{.bytes = 3};     // `^` or `$`, with the place of its base on the stack.
constexpr Extent kTryEntry{.bytes = 3};  // The start of `try ... except`, with its number of arms.
constexpr Extent kScatter{.bytes = 5, .labels = 1};   // With three counts and its end's label.
constexpr Extent kLoopExit{.bytes = 3, .labels = 1};  // With the stack depth to unwind to.

// How many bytes an operand needs to tell `count` things apart.
std::uint32_t width_for(std::size_t count) {
  if (count <= kByteRange) {
    return 1;
  }
  return count <= kShortRange ? 2 : 4;
}

// The size of the instruction that ends an ordinary expression: one that evaluates all its operands
// from left to right, and then applies an operator.
Extent operator_extent(ExprKind kind) {
  switch (kind) {
    case ExprKind::First:
    case ExprKind::Last:
      return kBound;
    case ExprKind::Splice:
      return {};
    case ExprKind::Complement:
    case ExprKind::Power:
    case ExprKind::BitOr:
    case ExprKind::BitAnd:
    case ExprKind::BitXor:
    case ExprKind::ShiftLeft:
    case ExprKind::ShiftRight:
      return kExtended;
    default:
      return kPlain;
  }
}

struct LiteralOrder {
  bool operator()(const Value& left, const Value& right) const {
    if (left.type() != right.type() || left.is(Type::None)) {
      return left.type() < right.type();
    }
    return compare_keys(left, right, Text(), Case::Match) < 0;
  }
};

}  // namespace

// Walks the tree in the order of evaluation, as the classic compiler would. advance() stands for
// emitting an instruction, and hold() for a value that stays on the stack while later code runs.
class Layout::Surveyor {
 public:
  Surveyor(Layout& layout, const LayoutOptions& options) : layout_(layout), options_(options) {}

  void survey_vector(const Block& body, std::optional<std::uint32_t> fork_site) {
    Vector outer = std::exchange(here_, Vector{.fork_site = fork_site});
    survey(body);
    advance(kPlain);
    const OperandWidths widths = operand_widths();
    for (const auto& [mark, extent] : here_.marks) {
      layout_.marks_[mark] = extent.size(widths);
    }
    layout_.totals_.code_bytes += here_.extent.size(widths);
    here_ = std::move(outer);
  }

 private:
  // The state of the vector that is being measured.
  struct Vector {
    std::optional<std::uint32_t> fork_site;
    Extent extent;                                        // The length of its code so far.
    std::vector<std::pair<std::uint32_t, Extent>> marks;  // Each mark, and the length before it.
    std::uint32_t highest_slot = 0;  // The highest variable slot that an operand has named.
    std::uint32_t top_slot = kNone;  // The top of the stack, as an index into `slots_`.
    std::uint32_t loop = kNone;      // The innermost loop, as an index into `loops_`.
  };

  // A scope guard. Its destructor pops every stack entry that was pushed by hold() during its life.
  class Pending {
   public:
    explicit Pending(Surveyor& surveyor) : top_(surveyor.here_.top_slot), saved_(top_) {}
    Pending(const Pending&) = delete;
    Pending& operator=(const Pending&) = delete;
    ~Pending() { top_ = saved_; }

   private:
    std::uint32_t& top_;
    std::uint32_t saved_;
  };

  // The widths of this vector's operands. Those of literals, variables and forks depend on what the
  // whole program has used so far, not on this vector alone.
  OperandWidths operand_widths() const {
    OperandWidths widths{.literal = width_for(literals_.size()),
                         .variable = width_for(std::max(here_.highest_slot, variable_operands_)),
                         .fork = width_for(layout_.fork_sites_.size())};
    if (const std::uint32_t narrow = here_.extent.size(widths); narrow > kByteRange) {
      widths.label = width_for(narrow + here_.extent.labels);
    }
    return widths;
  }

  void advance(const Extent& extent) { here_.extent += extent; }

  std::uint32_t new_mark() {
    layout_.marks_.push_back(0);
    return static_cast<std::uint32_t>(layout_.marks_.size() - 1);
  }

  // Puts the mark at the current end of the code.
  std::uint32_t place(std::uint32_t mark) {
    here_.marks.emplace_back(mark, here_.extent);
    return mark;
  }

  std::uint32_t depth() const {
    return here_.top_slot == kNone ? 0 : layout_.slots_[here_.top_slot].depth;
  }

  void hold(Kind kind = Kind::Operand, std::uint32_t link = kNone, Value fixed = {}) {
    layout_.slots_.push_back({kind, std::move(fixed), link, here_.top_slot, depth() + 1});
    here_.top_slot = static_cast<std::uint32_t>(layout_.slots_.size() - 1);
  }

  void survey_and_hold(std::span<const Expr> operands) {
    for (const Expr& operand : operands) {
      survey(operand);
      hold();
    }
  }

  void literal(const Value& value) {
    advance(kPlain);
    if (!value.is(Type::Int) || value.as_int() < kSmallestInlineInteger ||
        value.as_int() > options_.opcodes.largest_inline_integer) {
      if (literals_.insert(value).second) {
        layout_.totals_.literal_weight += value.weight();
      }
      advance({.literals = 1});
    }
  }

  void variable_operand(std::optional<VariableId> variable) {
    if (variable) {
      advance({.variables = 1});
      here_.highest_slot = std::max(here_.highest_slot, options_.slots[*variable]);
      ++variable_operands_;
      layout_.totals_.is_named[*variable] = true;
    }
  }

  void variable_access(VariableId variable) {
    advance(kPlain);
    layout_.totals_.is_named[variable] = true;
    if (options_.slots[variable] >= kInlineVariables) {
      variable_operand(variable);
    }
  }

  void survey(const Expr& expr) {
    const Pending pending(*this);
    switch (expr.kind) {
      case ExprKind::Literal:
        return literal(expr.value);
      case ExprKind::Variable:
        return variable_access(expr.variable);
      case ExprKind::List:
        return survey_list(expr.operands);
      case ExprKind::Map:
        return survey_map(expr.operands);
      case ExprKind::VerbCall:
      case ExprKind::BuiltinCall:
        return survey_call(expr);
      case ExprKind::And:
      case ExprKind::Or:
      case ExprKind::Conditional:
        return survey_alternatives(expr.operands);
      case ExprKind::Catch:
        return survey_catch(expr);
      case ExprKind::Assign:
        return survey_assignment(expr.operands[0], expr.operands[1]);
      default:
        survey_and_hold(expr.operands);
        return advance(operator_extent(expr.kind));
    }
  }

  void survey_list(std::span<const Expr> items) {
    if (items.empty()) {
      return advance(kPlain);
    }
    survey_items(items.first(1));
    hold();
    survey_items(items.subspan(1));
  }

  void survey_items(std::span<const Expr> items) {
    for (const Expr& item : items) {
      survey(item);
      advance(kPlain);
    }
  }

  void survey_map(std::span<const Expr> parts) {
    advance(kPlain);
    hold();
    for (; !parts.empty(); parts = parts.subspan(2)) {
      const Pending entry(*this);
      survey_and_hold(parts.subspan(1, 1));
      survey(parts[0]);
      advance(kPlain);
    }
  }

  void survey_call(const Expr& call) {
    const bool is_builtin = call.kind == ExprKind::BuiltinCall;
    const std::uint32_t top_slot = here_.top_slot;
    if (is_builtin && options_.is_spelled_out && options_.is_spelled_out(call.value.view())) {
      survey_named_arguments(call.value, call.operands[0].operands);
    } else {
      survey_and_hold(call.operands);
    }
    layout_.calls_.push_back({call.site, is_builtin, here_.fork_site, place(new_mark()), top_slot});
    advance(is_builtin ? kBuiltinCall : kPlain);
  }

  // Measures the arguments of a builtin that is spelled out as call_function("name", ...). While
  // the first real argument is evaluated, the classic stack holds {"name"}, for which a stored
  // frame has no operand.
  void survey_named_arguments(const Value& name, std::span<const Expr> arguments) {
    literal(name);
    advance(kPlain);
    if (!arguments.empty()) {
      const Pending first(*this);
      hold(Kind::Fixed, kNone, Value::list_of({name}));
      survey_items(arguments.first(1));
      arguments = arguments.subspan(1);
    }
    hold(Kind::NamedArguments, kNone, name);
    survey_items(arguments);
  }

  void survey_alternatives(std::span<const Expr> operands) {
    survey(operands[0]);
    for (const Expr& alternative : operands.subspan(1)) {
      advance(kBranch);
      survey(alternative);
    }
  }

  // Measures the error codes of an `except` arm or a catch expression, and holds them and the
  // handler's label. Returns the handler's mark, which the caller must place.
  std::uint32_t survey_codes(const Expr& codes) {
    survey(codes);
    hold();
    advance(kExtendedBranch);
    const std::uint32_t handler = new_mark();
    hold(Kind::Label, handler);
    return handler;
  }

  void survey_catch(const Expr& expr) {
    {
      const Pending guarded(*this);
      const std::uint32_t handler = survey_codes(expr.operands[1]);
      advance(kExtended);
      hold(Kind::CatchMarker, kNone, 1);
      survey(expr.operands[0]);
      advance(kExtendedBranch);
      place(handler);
    }
    advance(kPlain);
    if (expr.operands.size() > 2) {
      survey(expr.operands[2]);
    } else {
      advance(kPlain);
    }
  }

  void survey_assignment(const Expr& target, const Expr& value) {
    if (target.kind == ExprKind::Scatter) {
      survey_and_hold({&value, 1});
      return survey_scatter(target.operands);
    }
    survey_target(target, false);
    survey(value);
    const Expr* root = &target;
    for (; root->kind == ExprKind::Index || root->kind == ExprKind::Range;
         root = root->operands.data()) {
      advance(root->kind == ExprKind::Index ? kPlain : kExtended);
    }
    if (root != &target) {
      // Three instructions set the assigned value aside, and later put it in the container's place
      // on the stack as the expression's result.
      advance({.bytes = 3});
    }
    if (root->kind == ExprKind::Variable) {
      variable_access(root->variable);
    } else {
      advance(kPlain);
    }
  }

  // Measures the left side of an assignment, and holds the objects, names and indexes that the
  // store will need. `is_container` means that `target` is itself being indexed, so its present
  // value is held too.
  void survey_target(const Expr& target, bool is_container) {
    if (target.kind == ExprKind::Variable) {
      return survey_and_hold({&target, is_container ? 1U : 0U});
    }
    std::span<const Expr> operands = target.operands;
    if (target.kind != ExprKind::Property) {
      survey_target(operands[0], true);
      operands = operands.subspan(1);
    }
    survey_and_hold(operands);
    if (is_container && target.kind != ExprKind::Range) {
      advance(kPlain);
      hold();
    }
  }

  void survey_scatter(std::span<const Expr> targets) {
    advance(kScatter);
    for (const Expr& target : targets) {
      variable_operand(target.variable);
      advance({.labels = 1});
    }
    for (const Expr& target : targets) {
      if (!target.operands.empty()) {
        survey(target.operands[0]);
        variable_access(target.variable);
        advance(kPlain);
      }
    }
  }

  void survey(const Block& block) {
    for (const Stmt& stmt : block) {
      const Pending pending(*this);
      survey(stmt);
    }
  }

  void survey(const Stmt& stmt) {
    switch (stmt.kind) {
      case StmtKind::Expression:
      case StmtKind::Return:
        survey_and_hold(stmt.expressions);
        return advance(kPlain);
      case StmtKind::If:
        return survey_if(stmt);
      case StmtKind::ForEach:
      case StmtKind::ForRange:
      case StmtKind::While:
        return survey_loop(stmt);
      case StmtKind::Fork:
        return survey_fork(stmt);
      case StmtKind::TryExcept:
        return survey_except(stmt.arms[0].body, std::span(stmt.arms).subspan(1));
      case StmtKind::TryFinally:
        return survey_finally(stmt.arms[0].body, stmt.arms[1].body);
      case StmtKind::Break:
      case StmtKind::Continue:
        variable_operand(stmt.variable);
        return advance(kLoopExit);
    }
  }

  void survey_if(const Stmt& stmt) {
    for (const Arm& arm : stmt.arms) {
      if (arm.test) {
        survey(*arm.test);
        advance(kBranch);
      }
      survey(arm.body);
      advance(arm.test ? kBranch : Extent{});
    }
  }

  void survey_loop(const Stmt& stmt) {
    Loop loop{.site = stmt.site, .outer = here_.loop, .depth_outside = depth()};
    bool is_extended = false;
    if (stmt.kind == StmtKind::While) {
      loop.top_mark = place(new_mark());
      survey(stmt.expressions[0]);
      is_extended = stmt.variable.has_value();
    } else {
      survey_and_hold(stmt.expressions);
      if (stmt.kind == StmtKind::ForEach) {
        is_extended = options_.opcodes.has_iterators;
        literal(is_extended ? Value::none() : Value(1));
        hold(Kind::Cursor);
      }
      loop.top_mark = place(new_mark());
    }
    advance(is_extended ? kExtendedBranch : kBranch);
    variable_operand(stmt.variable);
    variable_operand(stmt.key);
    loop.depth_inside = depth();
    loop.end_mark = new_mark();
    here_.loop = static_cast<std::uint32_t>(layout_.loops_.size());
    layout_.loops_.push_back(loop);
    survey(stmt.arms[0].body);
    advance(kBranch);
    place(loop.end_mark);
    here_.loop = loop.outer;
  }

  void survey_fork(const Stmt& stmt) {
    survey(stmt.expressions[0]);
    survey_vector(stmt.arms[0].body, stmt.site);
    layout_.fork_sites_.push_back(stmt.site);
    advance({.bytes = 1, .forks = 1});
    variable_operand(stmt.variable);
  }

  void survey_except(const Block& body, std::span<const Arm> arms) {
    std::vector<std::uint32_t> handlers;
    {
      const Pending guarded(*this);
      for (const Arm& arm : arms) {
        handlers.push_back(survey_codes(arm.test.value()));
      }
      advance(kTryEntry);
      hold(Kind::CatchMarker, kNone, arms.size());
      survey(body);
    }
    for (std::size_t index = 0; index < arms.size(); ++index) {
      advance(index == 0 ? kExtendedBranch : kBranch);
      place(handlers[index]);
      if (const std::optional<VariableId> variable = arms[index].variable) {
        variable_access(*variable);
      }
      advance(kPlain);
      survey(arms[index].body);
    }
  }

  void survey_finally(const Block& body, const Block& cleanup) {
    const std::uint32_t handler = new_mark();
    advance(kExtendedBranch);
    {
      const Pending guarded(*this);
      hold(Kind::FinallyMarker, handler);
      survey(body);
    }
    advance(kExtended);
    place(handler);
    hold();
    hold(Kind::FinallyValue, here_.loop);
    survey(cleanup);
    advance(kExtended);
  }

  Layout& layout_;
  const LayoutOptions& options_;
  Vector here_;
  std::set<Value, LiteralOrder> literals_;  // The distinct literals that are not inline.
  std::uint32_t variable_operands_ = 0;
};

Layout::Layout(const Tree& tree, const LayoutOptions& options) {
  totals_.is_named.resize(tree.variables.size());
  Surveyor(*this, options).survey_vector(tree.body, std::nullopt);
  totals_.forks = fork_sites_.size();
}

std::optional<CallPlace> Layout::at_site(std::uint32_t site) const {
  const auto call = std::ranges::find(calls_, site, &Call::site);
  return call == calls_.end() ? std::nullopt : std::optional(describe(*call));
}

std::optional<CallPlace> Layout::at_pc(int vector, std::uint32_t pc) const {
  const auto call = std::ranges::find_if(
      calls_, [&](const Call& each) { return pc_after(each) == pc && vector_of(each) == vector; });
  return call == calls_.end() ? std::nullopt : std::optional(describe(*call));
}

std::uint32_t Layout::pc_after(const Call& call) const {
  return marks_[call.mark] + (call.calls_builtin ? kBuiltinCall : kPlain).bytes;
}

int Layout::vector_of(const Call& call) const {
  if (!call.fork_site) {
    return textdump::kMainVector;
  }
  return static_cast<int>(std::ranges::find(fork_sites_, *call.fork_site) - fork_sites_.begin());
}

CallPlace Layout::describe(const Call& call) const {
  CallPlace place{call.site,      call.calls_builtin, vector_of(call),
                  call.fork_site, marks_[call.mark],  pc_after(call)};
  for (std::uint32_t slot = call.top_slot; slot != kNone; slot = slots_[slot].below) {
    place.stack.push_back(describe(slots_[slot]));
  }
  std::ranges::reverse(place.stack);
  return place;
}

SlotRole Layout::describe(const Slot& slot) const {
  SlotRole role{slot.kind, slot.fixed};
  if (slot.kind == Kind::Label || slot.kind == Kind::FinallyMarker) {
    role.fixed = marks_[slot.link];
  } else if (slot.kind == Kind::FinallyValue) {
    for (std::uint32_t index = slot.link; index != kNone; index = loops_[index].outer) {
      const Loop& loop = loops_[index];
      role.exits.push_back({loop.site, false, loop.depth_outside, marks_[loop.end_mark]});
      role.exits.push_back({loop.site, true, loop.depth_inside, marks_[loop.top_mark]});
    }
  }
  return role;
}

}  // namespace mood::classic
