#include "server/history/subject.h"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "db/store/codec/encoding.h"
#include "db/store/history/past.h"
#include "db/store/rows/columns.h"
#include "db/value/print.h"
#include "server/process/failure.h"

namespace mood {

namespace {

// A subject is copied to other threads, where no limit on memory would cover a huge name.
constexpr std::size_t kLongestPart = 4096;

std::optional<ObjId> object_with_name(std::string_view name, const Past& past,
                                      const Moment& moment) {
  const auto same_letter = [](unsigned char left, unsigned char right) {
    return std::tolower(left) == std::tolower(right);
  };
  for (const auto& [row, is_forgotten] : past.rows_at(Table::Slots, 0, moment)) {
    if (std::ranges::equal(row[kSubkey].bytes, name, same_letter) && !is_forgotten &&
        row[kSlotType].integer == type_code(Type::Obj) && row[kSlotValue].integer >= 0) {
      return row[kSlotValue].object();
    }
  }
  return std::nullopt;
}

std::optional<ObjId> object_with_number(std::string_view text) {
  text.remove_prefix(text.starts_with('#') ? 1 : 0);
  Int id = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), id);
  const bool is_number = error == std::errc() && end == text.data() + text.size();
  return is_number && id >= 0 ? std::optional(ObjId{id}) : std::nullopt;
}

}  // namespace

std::string Subject::text() const {
  const char* mark = part == Part::Property ? "." : ":";
  return to_literal(object) + (part == Part::Whole ? "" : mark + name);
}

std::optional<Subject> subject_of(ObjId object, std::string_view part) {
  if (part.empty()) {
    return Subject{object};
  }
  if (part.size() == 1 || part.size() > kLongestPart ||
      (part.front() != '.' && part.front() != ':')) {
    return std::nullopt;
  }
  return Subject{object, part.front() == '.' ? Subject::Part::Property : Subject::Part::Verb,
                 std::string(part.substr(1))};
}

Subject parse_subject(std::string_view text, const Past& past, const Moment& moment) {
  const std::string_view object_text = text.substr(0, text.find_first_of(".:"));
  std::optional<ObjId> object = object_with_number(object_text);
  if (object_text.starts_with('$')) {
    const std::string_view name = object_text.substr(1);
    object = object_with_name(name, past, past.present());
    object = object ? object : object_with_name(name, past, moment);
    if (!object) {
      throw Failure("#0 has no property " + to_literal(name) + " that holds an object");
    }
  }
  const std::optional<Subject> subject =
      object ? subject_of(*object, text.substr(object_text.size())) : std::nullopt;
  if (!subject) {
    throw Failure(to_literal(text) +
                  " names no object, property or verb: write '#12', '#12.description', '#12:look' "
                  "or '$room', in quotes so that the shell leaves it alone");
  }
  return *subject;
}

}  // namespace mood
