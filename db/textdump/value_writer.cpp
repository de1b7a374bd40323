#include "db/textdump/value_writer.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "db/value/walk.h"

namespace mood::textdump {
namespace {

constexpr std::size_t kBufferBytes = 1U << 16U;
constexpr std::size_t kLongestNumber = 32;
constexpr int kFloatDigits = 19;

}  // namespace

ValueWriter::ValueWriter(World& world, DenseLayout& layout, Sink sink)
    : layout_(layout), sink_(std::move(sink)), first_anonymous_(number(world.max_object()) + 1) {}

void ValueWriter::raw(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= kBufferBytes) {
    flush();
  }
}

void ValueWriter::flush() {
  sink_(buffer_);
  buffer_.clear();
}

void ValueWriter::integer(Int number) {
  std::array<char, kLongestNumber> digits{};
  buffer_.append(digits.data(),
                 std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
  raw("\n");
}

void ValueWriter::real(double number) {
  std::array<char, kLongestNumber> digits{};
  buffer_.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number,
                                              std::chars_format::general, kFloatDigits)
                                    .ptr);
  raw("\n");
}

void ValueWriter::integers(std::initializer_list<Int> numbers) {
  for (const Int number : numbers) {
    buffer_ += std::to_string(number) + " ";
  }
  buffer_.back() = '\n';
}

void ValueWriter::count_of(std::size_t count, std::string_view things) {
  raw(std::to_string(count) + " " + std::string(things) + "\n");
}

void ValueWriter::string(std::string_view text) {
  if (text.find('\n') == std::string_view::npos && text.find('\0') == std::string_view::npos) {
    buffer_ += text;
  } else {
    altered_ = true;
    for (const char& byte : text) {
      if (byte == '\n' || byte == '\0') {
        buffer_ += byte == '\n' ? "~0A" : "~00";
      } else {
        buffer_ += byte;
      }
    }
  }
  raw("\n");
}

void ValueWriter::program(std::string_view code) {
  while (!code.empty()) {
    const std::string_view line = code.substr(0, code.find('\n'));
    string(line);
    code.remove_prefix(std::min(code.size(), line.size() + 1));
  }
  raw(".\n");
}

bool ValueWriter::take_altered() {
  return std::exchange(altered_, false);
}

void ValueWriter::write(const Value& value) {
  for (const Value* next = &value; next != nullptr; next = next_part()) {
    begin(*next);
  }
}

void ValueWriter::begin(const Value& value) {
  integer(type_code(value.type()));
  switch (value.type()) {
    case Type::Int:
      return integer(value.as_int());
    case Type::Obj:
      return object(value.as_obj());
    case Type::Err:
      return integer(static_cast<Int>(value.as_error()));
    case Type::Bool:
      return integer(value.as_bool() ? 1 : 0);
    case Type::Float:
      return real(value.as_float());
    case Type::Str:
      return string(value.view());
    case Type::List:
    case Type::Map:
      open_.push_back({parts_of(value)});
      return integer(
          static_cast<Int>(value.is(Type::Map) ? value.as_map().size() : value.as_list().size()));
    case Type::Anon:
      return integer(number_of(value.as_anon().object));
    case Type::Waif:
      return begin_waif(value.as_waif());
    case Type::Clear:
    case Type::None:
      return;
  }
}

// A waif's first appearance is headed "c N" and gives it in full. Later ones are only "r N".
void ValueWriter::begin_waif(const Waif& waif) {
  const auto [entry, is_new] = waif_numbers_.try_emplace(&waif, waif_numbers_.size());
  if (!is_new) {
    return raw("r " + std::to_string(entry->second) + "\n.\n");
  }
  raw("c " + std::to_string(entry->second) + "\n");
  object(waif.class_id);
  object(waif.owner);
  Open& open = open_.emplace_back(Open{.is_waif = true, .waif_values = layout_.waif_values(waif)});
  open.parts = open.waif_values;
  integer(static_cast<Int>(open.parts.size()));
}

// Returns the next value to write, or null when the outermost value is complete. On the way it
// writes a waif's property indexes and its ending, and skips the properties that it has not set.
const Value* ValueWriter::next_part() {
  for (; !open_.empty(); open_.pop_back()) {
    Open& open = open_.back();
    while (open.is_waif && open.next < open.parts.size() && open.parts[open.next].is(Type::Clear)) {
      ++open.next;
    }
    if (open.next < open.parts.size()) {
      if (open.is_waif) {
        integer(static_cast<Int>(open.next));
      }
      return &open.parts[open.next++];
    }
    raw(open.is_waif ? "-1\n.\n" : "");
  }
  return nullptr;
}

Int ValueWriter::number_of(Object* anonymous) {
  if (anonymous == nullptr) {
    return number(kNothing);
  }
  const auto [entry, is_new] = anonymous_numbers_.try_emplace(
      anonymous, first_anonymous_ + static_cast<Int>(anonymous_.size()));
  if (is_new) {
    anonymous_.push_back(anonymous);
  }
  return entry->second;
}

}  // namespace mood::textdump
