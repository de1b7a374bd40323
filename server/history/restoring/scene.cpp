#include "server/history/restoring/scene.h"

#include <utility>

#include "db/value/print.h"

namespace mood {

void RestoreScene::leave(const std::string& part, std::string_view reason) const {
  const std::string line = part + " is left as it is: " + std::string(reason);
  if (request.subject.part != Subject::Part::Whole && reason == kTakesWizard &&
      report->changes.empty()) {
    throw RestoreRefusal(Error::Perm, line);
  }
  note(line);
}

void RestoreScene::refuse(const std::string& message, std::vector<std::string_view> ways_forward) {
  throw RestoreRefusal(Error::InvArg, message, std::move(ways_forward));
}

std::optional<std::string> RestoreScene::loss_of(ObjId past) const {
  const Fate fate = excerpt.fate_of(past);
  if (past == request.subject.object || fate == Fate::Absent) {
    return std::nullopt;
  }
  const Object* present = world.find(past);
  if (present == nullptr) {
    return "has been recycled";
  }
  if (fate == Fate::Same) {
    return std::nullopt;
  }
  const std::string name = permit.may_use(Symbol::Name) ? ", " + glimpse(present->name) : "";
  return (fate == Fate::Stripped ? "has been given another name, owner and parent, as by a core's "
                                   "recycler, and is now another object"
                                 : "is now another object") +
         name;
}

ObjId RestoreScene::owner_for(const std::string& what, ObjId past,
                              std::optional<ObjId> present) const {
  const std::optional<std::string> loss = past == present ? std::nullopt : loss_of(past);
  if (!loss) {
    return successor(past);
  }
  if (!request.options.owner) {
    refuse(what + " was owned by " + to_literal(past) + ", which " + *loss + "; restore " +
               to_literal(past) + " first, or name an owner in its place with " +
               request.spell("owner"),
           {"owner"});
  }
  return *request.options.owner;
}

}  // namespace mood
