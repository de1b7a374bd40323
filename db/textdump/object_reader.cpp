#include "db/textdump/object_reader.h"

#include <algorithm>
#include <limits>
#include <string>

#include "db/objects/prepositions.h"
#include "db/textdump/format.h"
#include "db/value/print.h"

namespace mood::textdump {
namespace {

// A count may be damaged, so room is reserved for no more slots than this.
constexpr std::size_t kMostReservedParts = 4096;
constexpr unsigned kPropertyPermsMask = kPropertyRead | kPropertyWrite | kPropertyChown;

ArgumentSpec specifier_in(const LineReader& lines, unsigned bits, unsigned shift) {
  const unsigned code = (bits >> shift) & kSpecifierMask;
  if (code > static_cast<unsigned>(ArgumentSpec::This)) {
    lines.fail_expecting("a verb's permissions and arguments", std::to_string(bits));
  }
  return static_cast<ArgumentSpec>(code);
}

Verb read_verb(LineReader& lines, ValueReader& values) {
  Verb verb;
  verb.names = values.string();
  verb.owner = lines.object();
  const auto bits = static_cast<unsigned>(lines.integer());
  verb.perms = static_cast<std::uint8_t>(bits & kVerbPermsMask);
  verb.direct = specifier_in(lines, bits, kDirectShift);
  verb.indirect = specifier_in(lines, bits, kIndirectShift);
  verb.preposition = static_cast<int>(
      lines.integer_between(kAnyPreposition, kPrepositionCount - 1, "a preposition's number"));
  return verb;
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
    record.last_move = LastMove::from_value(values.read());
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
    slot.value = values.read();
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
  record->name = values.string();
  if (format < kListedLinksFormat) {
    lines.line();  // An obsolete field, the object's "handles".
  } else if (format <= kTaskLocalFormat && lines.peek().empty() && !lines.at_end()) {
    // HellCore, another MOO server, uses the numbers 5 and 6 for formats of its own. They can be
    // told apart because they keep the empty line of handles.
    lines.fail("this is HellCore's format " + std::to_string(format) +
               ", which mood does not read; it reads LambdaMOO's and ToastStunt's formats");
  }
  record->flags = static_cast<std::uint16_t>(
      lines.integer_between(0, std::numeric_limits<std::uint16_t>::max(), "an object's flags"));
  record->owner = lines.object();
  read_links(lines, values, format, *record);
  read_members(lines, values, *record);
  return record;
}

}  // namespace mood::textdump
