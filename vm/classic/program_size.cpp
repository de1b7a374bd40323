#include "vm/classic/program_size.h"

#include "db/dialect/differences.h"
#include "db/textdump/format.h"
#include "vm/classic/layout.h"
#include "vm/classic/servers.h"
#include "vm/classic/variables.h"

namespace mood::classic {
namespace {

constexpr std::size_t kProgramHeaderBytes = 104;
constexpr std::size_t kForkHeaderBytes = 24;
constexpr std::size_t kNamePointerBytes = 8;

}  // namespace

std::size_t program_bytes(const Tree& tree) {
  const int version = tree.dialect->language_version;
  const std::size_t given = textdump::predefined_variables_in(version);
  const Layout layout(tree, {opcodes_of_builds(version).front(), classic_slots(tree, version)});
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
