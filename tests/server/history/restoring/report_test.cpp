#include <string>
#include <utility>

#include "db/value/map.h"
#include "server/history/restoring/identical.h"
#include "server/history/restoring/report.h"
#include "tests/support/catch.h"

namespace mood {

TEST_CASE("values that MOO takes for equal may still differ for a restore") {
  const auto nested = [](Value leaf) {
    return Value::list_of({1, map_of({{"key", Value::list_of({std::move(leaf)})}})});
  };
  CHECK(is_identical(nested("a"), nested("a")));
  CHECK_FALSE(is_identical(nested("a"), nested("A")));
  CHECK_FALSE(is_identical(nested(1), nested(Value::boolean(true))));
  CHECK_FALSE(is_identical(nested(0.0), nested(-0.0)));
  CHECK_FALSE(is_identical(Value::list_of({1}), Value::list_of({1, 1})));
}

TEST_CASE("a report cuts long text between characters, and counts the lines that it leaves out") {
  const std::string start(59, 'a');
  CHECK(shortened(start + "\xC3\xA9") == start + "...");
  ReportLines lines;
  for (int count = 0; count < 1'005; ++count) {
    lines.add("line");
  }
  CHECK(lines.to_list().as_list()[1'000].view() == "and 5 more");
}

}  // namespace mood
