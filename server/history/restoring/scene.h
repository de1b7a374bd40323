// What every part of one restore works with, and how the objects of then stand for those of now.
#pragma once

#include <optional>
#include <string>

#include "db/world/world.h"
#include "server/history/restoring/excerpt.h"
#include "server/history/restoring/permit.h"
#include "server/history/restoring/report.h"

namespace mood {

struct RestoreScene {
  void change(std::string line) const { report->changes.add(std::move(line)); }
  void note(std::string line) const { report->notes.add(std::move(line)); }
  // Notes that a part is not restored, as in `.wizard is left as it is: REASON`.
  void leave(const std::string& part, std::string_view reason) const;
  // Throws RestoreRefusal with E_INVARG.
  [[noreturn]] static void refuse(const std::string& message,
                                  std::vector<std::string_view> ways_forward = {});

  // The object that stands for one of the past: itself, or `destination` for the subject.
  ObjId successor(ObjId past) const { return past == request.subject.object ? destination : past; }
  // Why that object will not do, as in "has been recycled", or nothing if it will.
  std::optional<std::string> loss_of(ObjId past) const;
  // The owner to give `what`, which was owned by `past` and is by `present`. It refuses if that
  // owner is lost, and the request names no other.
  ObjId owner_for(const std::string& what, ObjId past, std::optional<ObjId> present) const;

  World& world;
  const RestoreRequest& request;
  const Excerpt& excerpt;
  const Permit& permit;
  RestoreReport* report;
  ObjId destination;  // The number under which the subject is restored.
};

// The usual reasons for RestoreScene::leave().
constexpr std::string_view kWasForgotten = "its past has been forgotten";
constexpr std::string_view kTakesWizard = "only a wizard may restore it";

}  // namespace mood
