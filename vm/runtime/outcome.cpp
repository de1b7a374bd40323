#include "vm/runtime/outcome.h"

#include "db/value/print.h"

namespace mood {

Raised::Raised(Error error) : code(error), message(error_message(error)) {}

}  // namespace mood
