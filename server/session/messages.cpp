#include "server/session/messages.h"

#include <span>

#include "vm/runtime/server_options.h"

namespace mood {

std::string text_of(const Message& message, const ServerOptions& options, ObjId listener) {
  const Value* custom = options.find(message.option, listener);
  if (custom == nullptr) {
    return std::string(message.standard) + "\r\n";
  }
  std::string text;
  for (const Value& line :
       custom->is(Type::List) ? custom->as_list().items() : std::span(custom, 1)) {
    if (line.is(Type::Str)) {
      text.append(line.view()).append("\r\n");
    }
  }
  return text;
}

}  // namespace mood
