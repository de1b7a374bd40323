#include "vm/porting/dialect_change.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "db/dialect/differences.h"
#include "db/dialect/integer_range.h"
#include "db/textdump/obstacles.h"
#include "db/value/print.h"
#include "db/value/walk.h"
#include "db/world/verbs.h"
#include "parser/syntax/expression_walk.h"
#include "parser/syntax/operators.h"
#include "parser/syntax/parser.h"

namespace mood::porting {

namespace {

using textdump::place_of;

// The first line on which each sign stands.
using SignLines = std::map<std::string, int, std::less<>>;

std::vector<const Object*> every_object(const World& world) {
  std::vector<const Object*> objects;
  textdump::for_each_dumped_object(world, textdump::kCurrentFormat,
                                   [&](const Object& object) { objects.push_back(&object); });
  return objects;
}

bool is_too_wide(const Value& value, const Dialect& dialect) {
  if (!value.is(Type::Int) && !value.is(Type::Obj)) {
    return false;
  }
  return !IntegerRange(dialect).holds(value.is(Type::Int) ? value.as_int()
                                                          : number(value.as_obj()));
}

// A shared list is looked into only once, since a small value can hold one a vast number of times.
const Value* find_too_wide(const Value& whole, const Dialect& dialect) {
  std::set<const Counted*> seen;
  std::vector<const Value*> pending{&whole};
  while (!pending.empty()) {
    const Value& value = *pending.back();
    pending.pop_back();
    if (is_too_wide(value, dialect)) {
      return &value;
    }
    if (is_collection(value) && (value.block().refs == 1 || seen.insert(&value.block()).second)) {
      for (const Value& part : parts_of(value)) {
        pending.push_back(&part);
      }
    }
  }
  return nullptr;
}

std::vector<std::string> signs_of(const Expr& node, const Tree& tree) {
  if (const BinaryOperator* binary = binary_operator(node.kind)) {
    return {std::string(binary->spelling)};
  }
  if (node.kind == ExprKind::BuiltinCall) {
    return {called_builtin(node) + '('};
  }
  if (node.kind == ExprKind::Variable) {
    return {Text().fold(tree.variables[node.variable])};
  }
  if (node.kind != ExprKind::Property || !node.operands.back().value.is(Type::Str)) {
    return {};
  }
  const std::string name = Text().fold(node.operands.back().value.view());
  const Value& holder = node.operands.front().value;
  if (holder.is(Type::Obj) && holder.as_obj() == kSystemObject) {
    return {'$' + name, '.' + name};
  }
  return {'.' + name};
}

SignLines find_signs(const Tree& tree) {
  SignLines found;
  visit_expressions(tree.body, [&](const Expr& node, int line) {
    for (std::string& sign : signs_of(node, tree)) {
      found.emplace(std::move(sign), line);
    }
  });
  return found;
}

std::string on_line(std::string_view what, int line) {
  return std::string(what) + " on line " + std::to_string(line);
}

// Names the first of the difference's signs that was found, or gives an empty string.
std::string first_sign(const Difference& difference, const SignLines& found) {
  for (const std::string_view sign : difference.signs) {
    if (const auto known = found.find(sign); known != found.end()) {
      return on_line(known->first + (sign.ends_with('(') ? ")" : ""), known->second);
    }
  }
  return "";
}

// Says how the other dialect would misread a program, or gives an empty string.
std::string misreading(std::string_view source, const Tree& tree, Text text, const Dialect& after) {
  if (const ParseResult changed = parse(source, {.text = text, .dialect = &after}); !changed.tree) {
    return "would not compile: " + changed.errors.front().explained();
  }
  std::string what;
  visit_expressions(tree.body, [&](const Expr& node, int line) {
    if (what.empty() && node.kind == ExprKind::Literal && is_too_wide(node.value, after)) {
      what = on_line(to_literal(node.value), line) + " would wrap";
    }
  });
  return what;
}

}  // namespace

AffectedVerbs affected_verbs(const World& world, const Dialect& after,
                             std::span<const Difference> differences) {
  AffectedVerbs affected;
  affected.by_difference.resize(differences.size());
  for (const Object* object : every_object(world)) {
    for (const Verb& verb : verbs_of(*object)) {
      const std::string_view source = verb.source.is(Type::Str) ? verb.source.view() : "";
      const ParseResult parsed = parse(source, {.text = world.text(), .dialect = &world.dialect()});
      if (!parsed.tree) {
        continue;
      }
      const auto note = [&](std::vector<Finding>& findings, std::string what) {
        if (!what.empty()) {
          findings.push_back({place_of(*object, ':', verb.names.view()), std::move(what)});
        }
      };
      const SignLines found = find_signs(*parsed.tree);
      for (std::size_t index = 0; index < differences.size(); ++index) {
        note(affected.by_difference[index], first_sign(differences[index], found));
      }
      note(affected.misread, misreading(source, *parsed.tree, world.text(), after));
    }
  }
  return affected;
}

std::vector<Finding> affected_properties(World& world, const Dialect& after) {
  std::vector<Finding> findings;
  const SymbolTable built_in(world.text(), after);
  for (const Object* object : every_object(world)) {
    for (const auto& [name, symbol] : definitions_of(*object)) {
      if (!is_builtin_property(symbol) && built_in.find(name.view())) {
        findings.push_back({place_of(*object, '.', name.view()),
                            "would be hidden by the built-in property; rename it first"});
      }
    }
  }
  std::ranges::move(wide_integers(world, after), std::back_inserter(findings));
  return findings;
}

std::vector<Finding> wide_integers(World& world, const Dialect& dialect) {
  std::vector<Finding> findings;
  if (!IntegerRange(dialect).is_narrow()) {
    return findings;
  }
  for (const Object* object : every_object(world)) {
    for (const Slot& slot : object->slots) {
      const std::string_view name = world.symbols().name(slot.name);
      const bool is_set_by_server =
          object == world.find(kSystemObject) && (name == "maxint" || name == "minint");
      if (const Value* wide = is_set_by_server ? nullptr : find_too_wide(slot.value, dialect)) {
        findings.push_back({place_of(*object, '.', name),
                            "holds " + to_literal(*wide) + ", which needs more than " +
                                std::to_string(dialect.integer_bits) + " bits"});
      }
    }
  }
  return findings;
}

}  // namespace mood::porting
