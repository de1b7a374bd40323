#include "vm/classic/program_size.h"

#include "db/dialect/differences.h"
#include "db/textdump/format.h"
#include "vm/classic/layout.h"
#include "vm/classic/variables.h"

namespace mood::classic {
namespace {

constexpr std::size_t kProgramHeaderBytes = 104;
constexpr std::size_t kForkHeaderBytes = 24;
constexpr std::size_t kNamePointerBytes = 8;

// Stunt's bytecode has the same sizes as ToastStunt's. LambdaMOO's has fewer opcodes.
Dialect default_bytecode(int version) {
  constexpr Dialect kWithoutMaps{.largest_inline_integer = 132, .has_iterators = false};
  return version < textdump::kMapsFormat ? kWithoutMaps : kToastStunt;
}

// How many variables the server gives to every program. They are the first of Predefined.
VariableId variables_given(int version) {
  if (version >= textdump::kCurrentFormat) {
    return kPredefinedCount;
  }
  return static_cast<VariableId>(version < textdump::kMapsFormat ? Predefined::Map
                                                                 : Predefined::Waif);
}

}  // namespace

std::size_t program_bytes(const Tree& tree) {
  const int version = tree.dialect->language_version;
  const VariableId given = variables_given(version);
  LayoutOptions options{.dialect = default_bytecode(version), .slots = classic_slots(tree)};
  // The program's own variables begin where the server's predefined ones end.
  for (std::uint32_t& slot : options.slots) {
    slot -= slot >= kPredefinedCount ? kPredefinedCount - given : 0;
  }
  const Layout layout(tree, options);
  const CodeTotals& totals = layout.totals();
  std::size_t bytes = kProgramHeaderBytes + totals.code_bytes + totals.literal_weight +
                      (totals.forks * kForkHeaderBytes);
  for (VariableId id = 0; id < tree.variables.size(); ++id) {
    if (id < given || totals.is_named[id]) {
      bytes += kNamePointerBytes + tree.variables[id].size() + 1;
    }
  }
  return bytes;
}

}  // namespace mood::classic
