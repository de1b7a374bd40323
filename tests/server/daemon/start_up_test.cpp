#include <algorithm>

#include "db/world/creation.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "server/classic/classic_options.h"
#include "server/classic/dump_archive.h"
#include "server/commands/console.h"
#include "server/daemon/listen_plan.h"
#include "tests/support/catch.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

using Ports = std::vector<Settings::Number>;
using Words = std::vector<std::string>;

ClassicOptions parse(Words words) {
  words.insert(words.begin(), "mood");
  std::vector<char*> arguments(words.size());
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  return parse_classic_options(static_cast<int>(arguments.size()), arguments.data());
}

TEST_CASE("the classic form has ToastStunt's defaults") {
  const Settings settings = parse({"in.db", "out.db"}).settings;
  CHECK(settings.world == "out.db.sqlite");
  CHECK(settings.listen.bind == Words{"0.0.0.0", "::"});
  CHECK(settings.listen.ports == Ports{7777});
  CHECK(settings.policy.outbound);
  CHECK(settings.policy.exec);
  CHECK(settings.policy.files);
}

TEST_CASE("classic flags may follow the files, run together or be cut short") {
  const ClassicOptions options = parse({"in.db", "-mOp1", "out.db", "3", "--tls-po=2", "-6", "::1",
                                        "-i", "f", "-x", "e", "-k", "k", "-w", "10"});
  CHECK(options.clear_move);
  CHECK(options.waif_type == 10);
  CHECK_FALSE(options.settings.policy.outbound);
  CHECK(options.settings.listen.ports == Ports{1, 3});
  CHECK(options.settings.listen.tls_ports == Ports{2});
  CHECK(options.settings.listen.bind == Words{"0.0.0.0", "::1"});
  CHECK(options.settings.policy.file_directory == "f");
  CHECK(options.settings.policy.exec_directory == "e");
  CHECK(options.settings.tls.key == "k");
}

TEST_CASE("a TLS port alone opens no plain one") {
  CHECK(parse({"-t", "2", "in.db", "out.db"}).settings.listen.ports.empty());
}

TEST_CASE("checkpoints follow dump_interval, if it is at least a minute") {
  World world;
  Object& system = create_object(world, kNothing, kNothing);
  add_property(world, system, "server_options", kSystemObject, kSystemObject, 0);
  const ServerOptions options(world);
  Console log;
  DumpArchive archive(parse({"in.db", "out.db"}), log);
  CHECK(archive.until_checkpoint(world, options) == std::chrono::hours(1));
  add_property(world, system, "dump_interval", 60, kSystemObject, 0);
  CHECK(archive.until_checkpoint(world, options) == std::chrono::minutes(1));
  set_property_value(world, system, world.symbols().intern("dump_interval"), 59);
  CHECK(archive.until_checkpoint(world, options) == std::chrono::hours(1));
}

TEST_CASE("each dialect reads dump_interval where its server did") {
  using std::chrono::minutes;
  for (const Dialect* dialect : all_dialects()) {
    World world(StringMode::Bytes, *dialect);
    Object& system = create_object(world, kNothing, kNothing);
    Object& holder = create_object(world, kNothing, kNothing);
    add_property(world, system, "server_options", holder.id, kSystemObject, 0);
    add_property(world, holder, "dump_interval", 120, kSystemObject, 0);
    const ServerOptions options(world);
    Console log;
    DumpArchive archive(parse({"in.db", "out.db"}), log);
    const bool is_old = dialect != &toaststunt_dialect();
    CHECK(archive.until_checkpoint(world, options) == minutes(is_old ? 60 : 2));
    add_property(world, system, "dump_interval", 180, kSystemObject, 0);
    CHECK(archive.until_checkpoint(world, options) == minutes(is_old ? 3 : 2));
  }
}

TEST_CASE("only loopback addresses count as loopback") {
  CHECK(is_loopback({.address = "127.0.0.2"}));
  CHECK(is_loopback({.address = "::1"}));
  CHECK_FALSE(is_loopback({.address = "0.0.0.0"}));
  CHECK_FALSE(is_loopback({.address = "::"}));
}

}  // namespace
}  // namespace mood
