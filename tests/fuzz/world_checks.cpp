#include "tests/fuzz/world_checks.h"

#include "db/tree/directory.h"
#include "tests/fuzz/target.h"
#include "tests/support/scratch.h"
#include "vm/classic/import.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/storage/freeze.h"
#include "vm/tasks/storage/thaw.h"

namespace mood::fuzz {
namespace {

constexpr std::string_view kFileMark = "=== ";

Result never_called(Call& /*call*/) {
  throw std::logic_error("thawing runs no builtin");
}

Result never_resumed(Call& call, const Step& /*step*/, const Value& /*returned*/) {
  return never_called(call);
}

std::vector<StoredFrame> thawed_and_frozen(Thawer& thawer, const StoredTask& task) {
  if (task.state == StoredTask::State::Forked && !task.frames.empty()) {
    return {freeze(*thawer.closure(task.frames.front()))};
  }
  return freeze(*thawer.fiber(task));
}

std::string rewritten(std::string_view dump, StringMode mode, ExportFormat format) {
  const test::Scratch scratch;
  test::TextLog log;
  const ImportOptions options{.utf8 = mode == StringMode::Utf8, .check_verbs = false};
  return dump_of(import_world(scratch.write("world.db", dump), options, log).view(), format);
}

}  // namespace

void check_thawing(World& world, std::span<const StoredTask> tasks) {
  // Thawing asks only whether a builtin exists, and whether it calls verbs.
  BuiltinTable builtins(world.dialect());
  for (const char* name : {"call_function", "eval", "max", "move", "suspend"}) {
    builtins.add<never_called>(name, "").resumes<never_resumed>();
  }
  Thawer thawer(world, builtins);
  for (StoredTask task : tasks) {
    try {
      task.frames = thawed_and_frozen(thawer, task);
    } catch (const ThawError&) {
      continue;
    }
    const std::vector<StoredFrame> again = thawed_and_frozen(thawer, task);
    require(std::ranges::equal(again, task.frames, {}, &StoredFrame::resume, &StoredFrame::resume),
            "a thawed task stays where it was");
  }
}

void check_dump_round_trip(const WholeWorld& whole) {
  const StringMode mode = whole.world->text().mode();
  for (const ExportFormat format : {ExportFormat::Textdump, ExportFormat::Classic}) {
    std::string dump = dump_of(whole.view(), format);
    // An import gives a task the variables that its code names. And a dump that had to alter a
    // string may give a world that fits an older format.
    if (!whole.tasks.empty() || format == ExportFormat::Classic) {
      dump = rewritten(dump, mode, format);
    }
    require_same(dump, rewritten(dump, mode, format), "a dump is written as it was read");
  }
}

void check_tree_round_trip(const WholeWorld& whole) {
  test::TextLog log;
  const std::string first = bundle_of(whole.view());
  const WholeWorld again = import_tree(files_in(first), {.check_verbs = false}, log);
  require_same(first, bundle_of(again.view()), "a tree is written as it was read");
}

std::string dump_of(const WorldView& view, ExportFormat format) {
  const test::Scratch scratch;
  test::TextLog log;
  export_world(view, scratch.path("world.db"), {.format = format}, log);
  return scratch.read("world.db");
}

std::string bundle_of(const WorldView& view) {
  const test::Scratch scratch;
  test::TextLog log;
  export_world(view, scratch.path("tree"), {.format = ExportFormat::Tree}, log);
  std::string bundle;
  for (const std::string& name : tree::list_tree_files(scratch.path("tree"))) {
    bundle += std::string(kFileMark) + name + "\n" + scratch.read("tree/" + name);
  }
  return bundle;
}

std::vector<TreeFile> files_in(std::string_view bundle) {
  const std::string next_mark = "\n" + std::string(kFileMark);
  std::vector<TreeFile> files;
  while (bundle.starts_with(kFileMark) && test::contains(bundle, "\n")) {
    const std::size_t name_end = bundle.find('\n');
    const std::size_t end = std::min(bundle.find(next_mark, name_end), bundle.size() - 1) + 1;
    files.push_back({bundle.substr(kFileMark.size(), name_end - kFileMark.size()),
                     bundle.substr(name_end + 1, end - name_end - 1)});
    bundle.remove_prefix(end);
  }
  return files;
}

}  // namespace mood::fuzz
