#include "db/dialect/dialect.h"

#include <algorithm>
#include <array>

#include "db/dialect/differences.h"

namespace mood {

namespace {

#define MOOD_FIRST(type, member, lambdamoo, stunt, toaststunt, ...) lambdamoo,
#define MOOD_SECOND(type, member, lambdamoo, stunt, toaststunt, ...) stunt,
#define MOOD_THIRD(type, member, lambdamoo, stunt, toaststunt, ...) toaststunt,
constexpr Dialect kLambdaMoo{"lambdamoo", "LambdaMOO", MOOD_DIFFERENCES(MOOD_FIRST)};
constexpr Dialect kStunt{"stunt", "Stunt", MOOD_DIFFERENCES(MOOD_SECOND)};
constexpr Dialect kToastStunt{"toaststunt", "ToastStunt", MOOD_DIFFERENCES(MOOD_THIRD)};
#undef MOOD_FIRST
#undef MOOD_SECOND
#undef MOOD_THIRD

constexpr std::array<const Dialect*, 3> kDialects{&kLambdaMoo, &kStunt, &kToastStunt};

}  // namespace

std::span<const Dialect* const> all_dialects() {
  return kDialects;
}

const Dialect& lambdamoo_dialect() {
  return kLambdaMoo;
}

const Dialect& stunt_dialect() {
  return kStunt;
}

const Dialect& toaststunt_dialect() {
  return kToastStunt;
}

std::string_view name_of(const Dialect& dialect) {
  return dialect.name;
}

const Dialect* find_dialect(std::string_view name) {
  const auto* found = std::ranges::find(kDialects, name, &Dialect::name);
  return found != kDialects.end() ? *found : nullptr;
}

std::string dialect_names() {
  std::string names;
  for (const Dialect* dialect : kDialects) {
    names += names.empty() ? "" : dialect == kDialects.back() ? " or " : ", ";
    names += dialect->name;
  }
  return names;
}

const Dialect& dialect_of_format(int format) {
  const auto* found = std::ranges::find_if(
      kDialects, [&](const Dialect* dialect) { return format <= dialect->language_version; });
  return found != kDialects.end() ? **found : kToastStunt;
}

}  // namespace mood
