// Compiles lists, and calls of verbs and builtins, whose arguments are written like a list's items.
#include <algorithm>

#include "parser/compiler/expressions.h"

namespace mood {
namespace {

// At most this many items are gathered in temporaries before they are added to their list, so that
// a long list does not make the frame large.
constexpr std::size_t kMaxItemsInRegisters = 16;

// How many of the leading items can be gathered in temporaries: those before the first splice
// (`@`), up to kMaxItemsInRegisters.
std::size_t plain_run(std::span<const Expr> exprs) {
  std::size_t count = 0;
  while (count < std::min(exprs.size(), kMaxItemsInRegisters) &&
         exprs[count].kind != ExprKind::Splice) {
    ++count;
  }
  return count;
}

// The instruction for a builtin that has one of its own.
std::optional<Op> intrinsic_for(std::string_view name) {
  if (name == "length") {
    return Op::Length;
  }
  if (name == "typeof") {
    return Op::TypeOf;
  }
  if (name == "valid") {
    return Op::Valid;
  }
  return std::nullopt;
}

std::int32_t add_site(std::vector<CallSite>& sites, const CallSite& site) {
  sites.push_back(site);
  return static_cast<std::int32_t>(sites.size() - 1);
}

}  // namespace

// Puts each item in a new temporary, and returns their number. `list` holds the items that come
// before these, or is kNoOperand if these begin the list. LambdaMOO charges a tick for beginning
// one.
std::uint32_t ExpressionCompiler::items(std::span<const Expr> exprs, Operand list) {
  const Operand first = out_.top();
  std::uint32_t count = 0;
  for (const Expr& item : exprs) {
    if (list == kNoOperand && count == 0) {
      temporary(item);
      out_.charge(1);
    } else {
      out_.hold_list(list, first, count);
      temporary(item);
      out_.release();
    }
    ++count;
  }
  return count;
}

Operand ExpressionCompiler::list(const Expr& expr, Operand wanted) {
  const Operand built = out_.top();
  std::span<const Expr> rest = expr.operands;
  Operand target = kNoOperand;
  while (!rest.empty()) {
    const bool begun = target != kNoOperand;
    const std::size_t run = plain_run(rest);
    Operand spliced = kNoOperand;
    if (run > 0) {
      items(rest.first(run), target);
    } else if (begun) {
      out_.hold(built);
      spliced = value(rest[0].operands[0]);
      out_.release();
    } else {
      spliced = value(rest[0].operands[0]);
    }
    rest = rest.subspan(std::max<std::size_t>(run, 1));
    target = result(built, rest.empty() ? wanted : kNoOperand);
    if (run > 0) {
      out_.emit(begun ? Op::Append : Op::MakeList, target, built, static_cast<std::int32_t>(run));
    } else if (begun) {
      out_.emit(Op::Splice, target, built, spliced);
    } else {
      out_.emit(Op::BeginSplice, target, spliced);
    }
  }
  return target;
}

CallSite ExpressionCompiler::arguments(const Expr& list) {
  if (plain_run(list.operands) < list.operands.size()) {
    return {.first = temporary(list), .count = CallSite::kSpliced};
  }
  const Operand first = out_.top();
  return {.first = first, .count = items(list.operands, kNoOperand)};
}

Operand ExpressionCompiler::verb_call(const Expr& expr, Operand wanted) {
  const Operand mark = out_.top();
  const Operand object = value(expr.operands[0]);
  out_.hold(object);
  const Operand name = value(expr.operands[1]);
  out_.hold(name);
  CallSite site = arguments(expr.operands[2]);
  site.name = name;
  out_.release(2);

  const bool is_fixed = name < 0 && out_.constant_at(name).is(Type::Str);
  const Operand target = result(mark, wanted);
  Instruction& call = out_.emit(is_fixed ? Op::CallVerb : Op::CallNamed, target, object,
                                add_site(out_.program().verb_sites, site));
  call.flags |= out_.is_temporary(name) ? kUsesUpName : 0;
  out_.mark_resume_site(ResumeSite::Kind::Call, expr.site);
  return target;
}

Operand ExpressionCompiler::builtin_call(const Expr& expr, Operand wanted) {
  const Expr& args = expr.operands[0];
  const Operand mark = out_.top();
  const std::optional<Op> intrinsic = intrinsic_for(expr.value.view());
  Op op = expr.value.view() == "pass" ? Op::Pass : Op::CallBuiltin;
  Operand argument = 0;
  CallSite site;
  if (intrinsic && args.operands.size() == 1 && plain_run(args.operands) == 1) {
    op = *intrinsic;
    argument = value(args.operands[0]);
    out_.charge(1);
    out_.free_from(mark);
    // The instruction moves its argument to this temporary if it has to make an ordinary call.
    site = {.first = out_.allocate(), .count = 1};
  } else {
    site = arguments(args);
  }
  site.name = out_.constant(expr.value);
  const Operand target = result(mark, wanted);
  out_.emit(op, target, argument, add_site(out_.program().builtin_sites, site));
  out_.mark_resume_site(ResumeSite::Kind::Call, expr.site);
  return target;
}

}  // namespace mood
