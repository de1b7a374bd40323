#include "vm/classic/variables.h"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>

#include "db/textdump/format.h"
#include "db/value/text.h"
#include "parser/compiler/compiler.h"

namespace mood::classic {
namespace {

static_assert(kPredefinedCount == textdump::kPredefinedVariables);

Value usual_value(const Tree& tree, VariableId variable) {
  return variable < kPredefinedCount
             ? predefined_constant(static_cast<Predefined>(variable), *tree.dialect)
             : Value::none();
}

// A classic parser numbers a variable when it finishes the construct that names it, so a loop's
// own variable comes after those of its body.
class SlotNumbering {
 public:
  explicit SlotNumbering(std::vector<std::uint32_t>& slots) : slots_(slots) {}

  void name(std::optional<VariableId> variable) {
    if (variable && slots_[*variable] == kNoSlot) {
      slots_[*variable] = next_++;
    }
  }

  void visit(const Block& block) {
    for (const Stmt& stmt : block) {
      for (const Expr& expr : stmt.expressions) {
        visit(expr);
      }
      for (const Arm& arm : stmt.arms) {
        if (arm.test) {
          visit(*arm.test);
        }
        visit(arm.body);
        name(arm.variable);
      }
      name(stmt.variable);
      name(stmt.key);
    }
  }

 private:
  void visit(const Expr& expr) {
    for (const Expr& operand : expr.operands) {
      visit(operand);
    }
    if (expr.kind == ExprKind::Variable || expr.kind == ExprKind::Optional ||
        expr.kind == ExprKind::Rest) {
      name(expr.variable);
    }
  }

  std::vector<std::uint32_t>& slots_;
  std::uint32_t next_ = 0;
};

}  // namespace

std::vector<std::uint32_t> find_variables(const Tree& tree,
                                          std::span<const StoredVariable> variables) {
  std::unordered_map<std::string, std::uint32_t> positions;
  for (std::uint32_t index = 0; index < variables.size(); ++index) {
    positions.try_emplace(Text().fold(variables[index].name.view()), index);
  }
  std::vector<std::uint32_t> found;
  for (const std::string& spelling : tree.variables) {
    std::string name = Text().fold(spelling);
    // If the name is a keyword in a later language version, the parser has added underscores to it
    // (VariableTable::rename_keywords()), but the frame has it without them.
    while (!positions.contains(name) && name.ends_with('_')) {
      name.pop_back();
    }
    const auto position = positions.find(name);
    found.push_back(position == positions.end() ? static_cast<std::uint32_t>(variables.size())
                                                : position->second);
  }
  return found;
}

std::vector<StoredVariable> variables_for(const Tree& tree,
                                          std::span<const StoredVariable> variables) {
  const std::vector<std::uint32_t> positions = find_variables(tree, variables);
  std::vector<StoredVariable> matched;
  matched.reserve(positions.size());
  for (VariableId id = 0; id < positions.size(); ++id) {
    const std::string& name = tree.variables[id];
    if (positions[id] == variables.size()) {
      matched.push_back({name, usual_value(tree, id)});
    } else {
      const StoredVariable& found = variables[positions[id]];
      matched.push_back({found.name.view() == name ? found.name : Value(name), found.value});
    }
  }
  return matched;
}

std::vector<std::uint32_t> classic_slots(const Tree& tree, int format) {
  std::vector<std::uint32_t> slots(tree.variables.size(), kNoSlot);
  SlotNumbering numbering(slots);
  for (VariableId id = 0; id < textdump::predefined_variables_in(format); ++id) {
    numbering.name(id);
  }
  numbering.visit(tree.body);
  for (VariableId id = kPredefinedCount; id < slots.size(); ++id) {
    numbering.name(id);
  }
  return slots;
}

std::vector<StoredVariable> variables_by_slot(const Tree& tree,
                                              std::span<const std::uint32_t> slots,
                                              std::span<const StoredVariable> variables) {
  std::vector<StoredVariable> matched = variables_for(tree, variables);
  std::vector<StoredVariable> ordered(slots.size() -
                                      static_cast<std::size_t>(std::ranges::count(slots, kNoSlot)));
  for (std::size_t id = 0; id < matched.size(); ++id) {
    if (slots[id] != kNoSlot) {
      ordered[slots[id]] = std::move(matched[id]);
    }
  }
  return ordered;
}

}  // namespace mood::classic
