#include "db/textdump/object_reader.h"

#include <algorithm>
#include <string>

#include "db/files/input_file.h"
#include "db/objects/prepositions.h"
#include "db/textdump/format.h"
#include "db/value/blank.h"
#include "db/value/compare.h"
#include "db/value/print.h"

namespace mood::textdump {
namespace {

// A count may be damaged, so room is reserved for no more slots than this.
constexpr std::size_t kMostReservedParts = 4096;
constexpr unsigned kPropertyPermsMask = kPropertyRead | kPropertyWrite | kPropertyChown;

Verb read_verb(LineReader& lines, ValueReader& values) {
  Verb verb;
  verb.names = values.string();
  verb.owner = lines.object();
  const auto bits = static_cast<unsigned>(lines.integer());
  verb.perms = static_cast<std::uint8_t>(bits & kVerbPermsMask);
  const unsigned direct = (bits >> kDirectShift) & kSpecifierMask;
  const unsigned indirect = (bits >> kIndirectShift) & kSpecifierMask;
  const Int preposition = lines.integer();
  if (std::max(direct, indirect) > static_cast<unsigned>(ArgumentSpec::This) ||
      preposition < kAnyPreposition || preposition >= kPrepositionCount) {
    // No command matches unknown arguments, and none matches these.
    lines.warn("the verb " + to_literal(verb.names) +
               " has unknown arguments, and now has `this none this'");
    verb.direct = ArgumentSpec::This;
    verb.indirect = ArgumentSpec::This;
    return verb;
  }
  verb.direct = static_cast<ArgumentSpec>(direct);
  verb.indirect = static_cast<ArgumentSpec>(indirect);
  verb.preposition = static_cast<int>(preposition);
  return verb;
}

std::uint16_t read_flags(LineReader& lines) {
  const Int written = lines.integer();
  const auto flags = static_cast<std::uint16_t>(written);
  if (flags != written) {
    lines.warn("the flags " + std::to_string(written) +
               " have bits that mean nothing, and are now " + std::to_string(flags));
  }
  return flags;
}

LastMove read_last_move(LineReader& lines, ValueReader& values) {
  const Value written = values.read();
  const LastMove move = LastMove::from_value(written);
  if (const Value kept = move.to_value(); !equal(written, kept, Text())) {
    lines.warn(".last_move is " + quote_excerpt(to_literal(written)) +
               ", which no move gives, and is now " + to_literal(kept));
  }
  return move;
}

// A property cannot be clear on its definer, and can nowhere have the value of an unset variable.
Value read_slot_value(LineReader& lines, ValueReader& values, const ObjectRecord& record,
                      std::size_t index) {
  Value value = values.read();
  const bool is_own = index < record.property_names.size();
  if (is_own ? is_blank(value) : value.is(Type::None)) {
    lines.warn((is_own ? "the property " + to_literal(record.property_names[index])
                       : "the inherited property at position " + std::to_string(index + 1)) +
               " has no value, and is now 0");
    return 0;
  }
  return value;
}

void read_links(LineReader& lines, ValueReader& values, int format, ObjectRecord& record) {
  if (format < kListedLinksFormat) {
    for (Value* link : {&record.location, &record.contents, &record.next_content, &record.parents,
                        &record.children, &record.next_child}) {
      *link = lines.object();
    }
    return;
  }
  record.location = values.read();
  if (format >= kLastMoveFormat) {
    record.last_move = read_last_move(lines, values);
  }
  record.contents = values.read();
  record.parents = values.read();
  record.children = values.read();
}

void read_members(LineReader& lines, ValueReader& values, ObjectRecord& record) {
  for (std::size_t left = lines.count(); left > 0; --left) {
    record.verbs.push_back(read_verb(lines, values));
  }
  for (std::size_t left = lines.count(); left > 0; --left) {
    record.property_names.push_back(values.string());
  }
  const std::size_t slot_count = lines.count();
  record.slots.reserve(std::min(slot_count, kMostReservedParts));
  for (std::size_t index = 0; index < slot_count; ++index) {
    Slot& slot = record.slots.emplace_back();
    slot.value = read_slot_value(lines, values, record, index);
    slot.owner = lines.object();
    slot.perms =
        static_cast<std::uint8_t>(static_cast<unsigned>(lines.integer()) & kPropertyPermsMask);
  }
}

}  // namespace

std::unique_ptr<ObjectRecord> read_object(LineReader& lines, ValueReader& values, int format,
                                          std::optional<ObjId> expected) {
  const std::string_view heading = lines.line();
  std::string_view rest = heading.starts_with('#') ? heading.substr(1) : "";
  const std::optional<Int> id = take_integer(rest);
  if (!id || *id < 0 || (expected && ObjId{*id} != *expected) ||
      (!rest.empty() && rest != " recycled")) {
    lines.fail_expecting(expected ? "object " + to_literal(*expected) : "an object", heading);
  }
  if (!rest.empty()) {
    return nullptr;
  }
  auto record = std::make_unique<ObjectRecord>();
  record->line = lines.line_number();
  record->id = ObjId{*id};
  lines.set_subject(to_literal(record->id));
  record->name = values.string();
  if (format < kListedLinksFormat) {
    lines.line();  // An obsolete field, the object's "handles".
  } else if (format <= kTaskLocalFormat && lines.peek().empty() && !lines.at_end()) {
    // HellCore, another MOO server, uses the numbers 5 and 6 for formats of its own. They can be
    // told apart because they keep the empty line of handles.
    lines.fail("this is HellCore's format " + std::to_string(format) +
               ", which mood does not read; it reads LambdaMOO's and ToastStunt's formats");
  }
  record->flags = read_flags(lines);
  record->owner = lines.object();
  read_links(lines, values, format, *record);
  read_members(lines, values, *record);
  lines.set_subject({});
  return record;
}

}  // namespace mood::textdump
