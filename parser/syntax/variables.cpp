#include "parser/syntax/variables.h"

#include <array>
#include <utility>

#include "db/dialect/differences.h"
#include "parser/syntax/token.h"

namespace mood {
namespace {

constexpr int kMapVersion = 7;
constexpr int kAnonymousVersion = 13;
constexpr int kWaifVersion = 14;
constexpr int kBooleanVersion = 17;

struct PredefinedName {
  std::string_view spelling;
  int since_version = 0;
};

constexpr std::array<PredefinedName, kPredefinedCount> kPredefinedNames{{
    {"NUM"},
    {"OBJ"},
    {"STR"},
    {"LIST"},
    {"ERR"},
    {"player"},
    {"this"},
    {"caller"},
    {"verb"},
    {"args"},
    {"argstr"},
    {"dobj"},
    {"dobjstr"},
    {"prepstr"},
    {"iobj"},
    {"iobjstr"},
    {"INT", kFloatVersion},
    {"FLOAT", kFloatVersion},
    {"MAP", kMapVersion},
    {"ANON", kAnonymousVersion},
    {"WAIF", kWaifVersion},
    {"BOOL", kBooleanVersion},
    {"true", kBooleanVersion},
    {"false", kBooleanVersion},
}};

}  // namespace

std::string_view predefined_name(Predefined variable) {
  return kPredefinedNames[static_cast<VariableId>(variable)].spelling;
}

bool is_predefined_in(const Dialect& dialect, Predefined variable) {
  return kPredefinedNames[static_cast<VariableId>(variable)].since_version <=
         dialect.language_version;
}

VariableTable::VariableTable(int language_version) : language_version_(language_version) {
  constexpr VariableId kRoomForOthers = 8;
  names_.reserve(kPredefinedCount + kRoomForOthers);
  for (const PredefinedName& name : kPredefinedNames) {
    names_.emplace_back(name.spelling);
  }
}

VariableId VariableTable::intern(std::string_view name) {
  const auto [entry, is_new] = seen_.try_emplace(name);
  if (is_new) {
    entry->second = add(name);
  }
  return entry->second;
}

VariableId VariableTable::add(std::string_view name) {
  for (VariableId id = 0; id < kPredefinedCount; ++id) {
    const PredefinedName& known = kPredefinedNames[id];
    if (known.spelling.size() == name.size() && Text().equal(known.spelling, name)) {
      // In code older than this predefined variable, the name is an ordinary variable's, so it
      // keeps the spelling that the author gave it.
      if (known.since_version > language_version_) {
        names_[id] = name;
      }
      return id;
    }
  }
  names_.emplace_back(name);
  return static_cast<VariableId>(names_.size() - 1);
}

void VariableTable::rename_keywords() {
  for (std::string& name : names_) {
    if (find_keyword(name)) {
      do {
        name += '_';
      } while (seen_.contains(name));
    }
  }
}

std::vector<std::string> VariableTable::take_names() {
  return std::move(names_);
}

}  // namespace mood
