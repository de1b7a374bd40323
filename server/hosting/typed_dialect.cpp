#include "server/hosting/typed_dialect.h"

#include "db/value/text.h"
#include "server/process/failure.h"

namespace mood {

const Dialect& dialect_typed_as(const std::string& name) {
  const Dialect* dialect = find_dialect(Text().fold(name));
  if (dialect == nullptr) {
    throw Failure("there is no dialect \"" + name + "\"; choose " + dialect_names());
  }
  return *dialect;
}

}  // namespace mood
