#include "db/textdump/value_writer.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <functional>
#include <limits>
#include <utility>

#include "db/loading/world_reader.h"
#include "db/value/walk.h"

namespace mood::textdump {
namespace {

constexpr std::size_t kBufferBytes = 1U << 16U;
constexpr std::size_t kLongestNumber = 32;
constexpr int kFloatDigits = 19;
constexpr std::uint32_t kUnwrittenWaif = std::numeric_limits<std::uint32_t>::max();

}  // namespace

ValueWriter::ValueWriter(World& world, DenseLayout& layout, Sink sink)
    : layout_(layout),
      sink_(std::move(sink)),
      first_anonymous_(number(world.max_object()) + 1),
      waifs_(all_waifs(world)),
      waif_numbers_(waifs_.size(), kUnwrittenWaif) {
  std::ranges::sort(waifs_, std::less<>());
}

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

// A long string goes through the buffer a piece at a time.
void ValueWriter::string(std::string_view text) {
  for (std::size_t start = 0; start < text.size(); start += kBufferBytes) {
    const std::string_view piece = text.substr(start, kBufferBytes);
    if (piece.find('\n') == std::string_view::npos && piece.find('\0') == std::string_view::npos) {
      raw(piece);
      continue;
    }
    altered_ = true;
    for (const char& byte : piece) {
      if (byte == '\n' || byte == '\0') {
        raw(byte == '\n' ? "~0A" : "~00");
      } else {
        raw({&byte, 1});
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
      if (const std::span<const Value> parts = parts_of(value); !parts.empty()) {
        open_.push_back(parts);
      }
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
  const auto found = std::ranges::lower_bound(waifs_, &waif, std::less<>());
  MOOD_ALWAYS_ASSERT(found != waifs_.end() && *found == &waif);
  std::uint32_t& waif_number = waif_numbers_[static_cast<std::size_t>(found - waifs_.begin())];
  if (waif_number != kUnwrittenWaif) {
    return raw("r " + std::to_string(waif_number) + "\n.\n");
  }
  waif_number = written_waifs_++;
  raw("c " + std::to_string(waif_number) + "\n");
  object(waif.class_id);
  object(waif.owner);
  open_.emplace_back();
  open_waifs_.push_back({layout_.waif_values(waif)});
  integer(static_cast<Int>(open_waifs_.back().values.size()));
}

// Returns the next value to write, or null when the outermost value is complete.
const Value* ValueWriter::next_part() {
  for (; !open_.empty(); open_.pop_back()) {
    std::span<const Value>& parts = open_.back();
    if (!parts.empty()) {
      const Value* part = &parts.front();
      parts = parts.subspan(1);
      if (parts.empty()) {
        open_.pop_back();
      }
      return part;
    }
    if (const Value* value = next_waif_value()) {
      return value;
    }
  }
  return nullptr;
}

// Writes the index of the innermost waif's next property that is set, and returns its value. If
// there is none, it writes the waif's ending and returns null.
const Value* ValueWriter::next_waif_value() {
  OpenWaif& waif = open_waifs_.back();
  for (; waif.next < waif.values.size(); ++waif.next) {
    if (waif.values[waif.next] != nullptr) {
      integer(static_cast<Int>(waif.next));
      return waif.values[waif.next++];
    }
  }
  open_waifs_.pop_back();
  raw("-1\n.\n");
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
