#include "server/history/restoring/request.h"

namespace mood {

std::string RestoreRequest::spell(std::string_view option) const {
  if (is_operators()) {
    return "--" + std::string(option == "parents" ? "parent" : option);
  }
  return "the option \"" + std::string(option) + '"';
}

void RestoreRequest::check_options() const {
  const auto refuse_if = [&](bool is_senseless, std::string_view option, const std::string& why) {
    if (is_senseless) {
      throw RestoreRefusal(Error::InvArg, spell(option) + ' ' + why);
    }
  };
  const bool is_whole = subject.part == Subject::Part::Whole;
  const std::string needs_whole = "is for a whole object, not for one property or verb";
  refuse_if(options.as_new && options.replace, "new", "cannot go with " + spell("replace"));
  refuse_if(options.as_new && options.remove, "new", "cannot go with " + spell("remove"));
  refuse_if(options.as_new && !is_whole, "new", needs_whole);
  refuse_if(options.parents && !is_whole, "parents", needs_whole);
  refuse_if(options.location && !is_whole, "location", needs_whole);
}

}  // namespace mood
