#include "vm/classic/code_survey.h"

#include <string_view>
#include <utility>

#include "db/dialect/differences.h"
#include "db/textdump/format.h"
#include "db/textdump/obstacles.h"
#include "vm/classic/servers.h"

namespace mood::classic {
namespace {

class NoveltyFinder {
 public:
  NoveltyFinder(const Tree& tree, int format)
      : format_(format),
        predefined_there_(textdump::predefined_variables_in(format)),
        predefined_here_(textdump::predefined_variables_in(tree.dialect->language_version)) {}

  void visit(const Block& block) {
    for (const Stmt& stmt : block) {
      line_ = stmt.line;
      if (stmt.key && format_ < textdump::kIteratorsFormat) {
        note("a `for' with two variables");
      }
      for (const Expr& expr : stmt.expressions) {
        visit(expr);
      }
      for (const Arm& arm : stmt.arms) {
        line_ = arm.line;
        if (arm.test) {
          visit(*arm.test);
        }
        visit(arm.body);
      }
    }
  }

  std::vector<Novelty> take() { return std::move(found_); }

 private:
  void visit(const Expr& expr) {
    if (const std::string_view obstacle = obstacle_in(expr); !obstacle.empty()) {
      note(std::string(obstacle));
    } else if (expr.kind == ExprKind::BuiltinCall &&
               !server_has_builtin(format_, expr.value.view())) {
      note(std::string(expr.value.view()) + "()", false);
    } else if (expr.kind == ExprKind::Variable && expr.variable >= predefined_there_ &&
               expr.variable < predefined_here_) {
      note(std::string(predefined_name(static_cast<Predefined>(expr.variable))), false);
    }
    for (const Expr& operand : expr.operands) {
      visit(operand);
    }
  }

  std::string_view obstacle_in(const Expr& expr) const {
    switch (expr.kind) {
      case ExprKind::Literal:
        return textdump::obstacle_in_value(expr.value, format_);
      case ExprKind::Map:
        return format_ < textdump::kMapsFormat ? "a map" : "";
      case ExprKind::First:
        return format_ < textdump::kBitOperatorsFormat ? "`^' as an index" : "";
      case ExprKind::Complement:
      case ExprKind::BitOr:
      case ExprKind::BitAnd:
      case ExprKind::BitXor:
      case ExprKind::ShiftLeft:
      case ExprKind::ShiftRight:
        return format_ < textdump::kBitOperatorsFormat ? "a bit operator" : "";
      default:
        return "";
    }
  }

  // What a line has several times running is noted once.
  void note(std::string what, bool is_obstacle = true) {
    Novelty novelty{line_, std::move(what), is_obstacle};
    if (found_.empty() || found_.back() != novelty) {
      found_.push_back(std::move(novelty));
    }
  }

  int format_;
  // How many predefined variables the server has, and how many the code's own dialect has.
  std::size_t predefined_there_;
  std::size_t predefined_here_;
  int line_ = 0;
  std::vector<Novelty> found_;
};

}  // namespace

std::vector<Novelty> novelties_in(const Tree& tree, const Block& block, int format) {
  NoveltyFinder finder(tree, format);
  finder.visit(block);
  return finder.take();
}

}  // namespace mood::classic
