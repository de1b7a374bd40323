// What someone asks to have put back, and the ways in which that is refused.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/history/subject.h"
#include "server/history/when.h"

namespace mood {

// All but the first are *ways forward*: each lifts a refusal, and none is ever assumed.
struct RestoreOptions {
  bool dry_run = false;
  bool as_new = false;   // Restore under a new number.
  bool replace = false;  // Restore over another object that has the number.
  bool remove = false;   // Recycle or delete what did not exist then.
  // These stand in for what the object had.
  std::optional<std::vector<ObjId>> parents;
  std::optional<ObjId> location;
  std::optional<ObjId> owner;  // For every owner that is gone.
};

// It holds no Value, so it may be given to another thread.
struct RestoreRequest {
  bool is_operators() const { return !caller; }
  // An option as the asker would give it: `--new`, or `the option "new"`.
  std::string spell(std::string_view option) const;
  // Throws RestoreRefusal if the options make no sense together, or for such a subject.
  void check_options() const;

  Subject subject;
  When when;
  RestoreOptions options;
  std::optional<ObjId> caller;  // The programmer who called the builtin.
  // A wizard's verb may act for a player. See Permit.
  std::optional<ObjId> on_behalf_of;
};

class RestoreRefusal : public std::runtime_error {
 public:
  RestoreRefusal(Error code, const std::string& message, std::vector<std::string_view> ways = {})
      : std::runtime_error(message), error(code), ways_forward(std::move(ways)) {}

  Error error;
  std::vector<std::string_view> ways_forward;  // The names of options, which are literals.
};

}  // namespace mood
