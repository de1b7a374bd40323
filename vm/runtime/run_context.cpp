#include "vm/runtime/run_context.h"

#include "db/value/print.h"
#include "db/world/world.h"
#include "vm/runtime/server_options.h"

namespace mood {

RunContext::RunContext(World& its_world, ServerOptions& its_options,
                       const BuiltinTable& its_builtins, const Clock& clock, TaskHost& its_host)
    : world(its_world),
      text(its_world.text()),
      options(its_options),
      limits(its_options.limits()),
      builtins(its_builtins),
      host(its_host),
      meter(clock),
      dialect(its_world.dialect()) {}

const Value& RunContext::message_of(Error error) {
  Value& message = messages_.at(static_cast<std::size_t>(error));
  if (!message.is(Type::Str)) {
    message = error_message(error);
  }
  return message;
}

}  // namespace mood
