#include "vm/runtime/traceback.h"

#include "db/dialect/differences.h"
#include "db/value/compare.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/environment.h"

namespace mood {
namespace {

Value map_of_bound(const std::vector<StoredVariable>& variables) {
  Value map = Value::empty_map();
  for (const StoredVariable& variable : variables) {
    if (!variable.value.is(Type::None)) {
      map_set(map, variable.name.view(), variable.value);
    }
  }
  return map;
}

// A verb on a prototype can have a value of any size as `this`, and a traceback shows only a
// little.
std::string abridged_literal(const Value& value) {
  constexpr std::size_t kHeaviestShown = 4096;
  return value.weight() <= kHeaviestShown ? to_literal(value) : "...";
}

std::string describe_frame(const Frame& frame) {
  std::string text = frame.definer.is(Type::Obj) ? to_literal(frame.definer) : "*anonymous*";
  text.append(":").append(abridged(frame.routine->verb_names.view()));
  // LambdaMOO names `this` when it differs from the definer. The later servers name it when it does
  // not, and their worlds' tools read that form.
  if (equal(frame.definer, frame.self, Text()) ==
      frame.routine->program.dialect->names_this_at_definer) {
    text.append(" (this == ").append(abridged_literal(frame.self)).append(")");
  }
  return text + ", line " + std::to_string(current_line(frame));
}

bool are_same_object(const Value& left, const Value& right) {
  return left.is(Type::Obj) && right.is(Type::Obj) && left.as_obj() == right.as_obj();
}

}  // namespace

std::string abridged(std::string_view text, std::size_t most_bytes) {
  if (text.size() <= most_bytes) {
    return std::string(text);
  }
  // The cut must not fall inside a UTF-8 character.
  constexpr unsigned kTopBits = 0xC0;
  constexpr unsigned kContinuation = 0x80;
  while (most_bytes > 0 &&
         (static_cast<unsigned char>(text[most_bytes]) & kTopBits) == kContinuation) {
    --most_bytes;
  }
  return std::string(text.substr(0, most_bytes)) + "...";
}

int current_line(const Frame& frame) {
  const Program& program = frame.routine->program;
  const auto index = static_cast<std::size_t>(frame.pc - program.code.data());
  return frame.routine->first_line - 1 + program.positions[index].line;
}

Value visible_to(const World& world, const Value& value, ObjId viewer) {
  if (!value.is(Type::Anon) || world.is_wizard(viewer)) {
    return value;
  }
  const Object* object = world.find(value);
  const bool owned = object != nullptr && object->owner == viewer && world.find(viewer) != nullptr;
  return owned ? value : invalid_anon();
}

Value variable_map(const Fiber& fiber, std::size_t frame_index) {
  return map_of_bound(all_variables(fiber, frame_index));
}

Value variable_map(const Closure& closure) {
  return map_of_bound(all_variables(closure));
}

Value stack_list(const World& world, const Fiber& fiber, const StackView& view) {
  Value list = list_with_capacity(fiber.depth() - view.outermost);
  for (std::size_t index = fiber.depth(); index-- > view.outermost;) {
    const Frame& frame = fiber.frames()[index];
    const auto add = [&](Value&& self, Value&& verb, ObjId programmer, Value&& definer, int line) {
      constexpr std::size_t kPlainItems = 5;
      std::array<Value, kPlainItems + 1> items{std::move(self),    std::move(verb), programmer,
                                               std::move(definer), frame.player,    line};
      Value row = list_taking(std::span(items).first(kPlainItems + (view.with_lines ? 1 : 0)));
      if (view.with_variables) {
        list_append(row, variable_map(fiber, index));
      }
      list_append(list, std::move(row));
    };
    if (view.with_top || &frame != &fiber.top()) {
      add(visible_to(world, frame.self, view.viewer), Value(frame.verb), frame.programmer,
          visible_to(world, frame.definer, view.viewer), current_line(frame));
    }
    if (index != view.outermost && frame.continuation) {
      add(kNothing, frame.continuation->builtin->name, kNothing, kNothing,
          frame.continuation->step.number);
    }
  }
  return list;
}

bool is_stack_list_of(const Value& list, const Fiber& fiber, std::size_t outermost) {
  std::size_t index = fiber.depth();
  if (!list.is(Type::List) || list.as_list().size() != index - outermost) {
    return false;
  }
  for (const Value& row : list.as_list()) {
    const Frame& frame = fiber.frames()[--index];
    const List& items = row.as_list();
    if ((frame.continuation && index != outermost) || !are_same_object(items[0], frame.self) ||
        !items[1].shares(frame.verb) || items[2].as_obj() != frame.programmer ||
        !are_same_object(items[3], frame.definer) || items[4].as_obj() != frame.player ||
        items[5].as_int() != current_line(frame)) {
      return false;
    }
  }
  return true;
}

Value traceback_lines(const Fiber& fiber, std::string_view message) {
  constexpr std::size_t kLongestMessage = 262'144;
  const std::string shown = abridged(message, kLongestMessage);
  Value lines = list_with_capacity(fiber.depth() + 1);
  if (fiber.depth() == 0) {
    list_append(lines, shown);
  }
  for (std::size_t index = fiber.depth(); index-- > 0;) {
    const Frame& frame = fiber.frames()[index];
    list_append(lines, &frame == &fiber.top() ? describe_frame(frame).append(":  ").append(shown)
                                              : "... called from " + describe_frame(frame));
    if (index > 0 && frame.continuation) {
      list_append(lines, "... called from built-in function " +
                             std::string(frame.continuation->builtin->name) + "()");
    }
  }
  list_append(lines, "(End of traceback)");
  return lines;
}

}  // namespace mood
