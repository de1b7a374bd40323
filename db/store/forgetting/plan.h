// Works out which entries a request to forget must change. It only reads.
#pragma once

#include <set>

#include "db/store/forgetting/forgetting.h"
#include "db/store/sql/database.h"

namespace mood {

struct ForgetPlan {
  // The ids of the entries to blank. There are none for Scope::All, which discards them instead.
  std::set<Int> entries;
  ForgetReport report;
};

// The connection must stay in one transaction. Throws StoreError.
ForgetPlan plan_forgetting(Database& database, const ForgetRequest& request);

}  // namespace mood
