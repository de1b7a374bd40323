// Makes each target's first inputs from the project's own test files: fuzz_seeds PROJECT FOLDER.
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <sstream>

#include "tests/fuzz/encodings.h"
#include "tests/fuzz/world_checks.h"
#include "tests/support/scratch.h"
#include "vm/classic/import.h"

namespace mood::fuzz {
namespace {

namespace fs = std::filesystem;

class Seeds {
 public:
  explicit Seeds(fs::path folder) : folder_(std::move(folder)) {}

  // A seed is named by its contents, so each is kept once.
  void add(const char* target, std::string_view input) const {
    fs::create_directories(folder_ / target);
    const std::string name = std::to_string(std::hash<std::string_view>{}(input));
    std::ofstream(folder_ / target / name, std::ios::binary) << input;
  }

 private:
  fs::path folder_;
};

// The pattern and the subject of each match("subject", "pattern") in the line.
void add_patterns(const std::string& line, const Seeds& seeds) {
  constexpr std::string_view kCall = "match(";
  for (std::size_t at = 0; (at = line.find(kCall, at)) != std::string::npos;) {
    at += kCall.size();
    std::string subject;
    std::string pattern;
    char comma = 0;
    std::istringstream(line.substr(at)) >> std::quoted(subject) >> comma >> std::quoted(pattern);
    seeds.add("pattern", pattern.append("\n").append(subject));
  }
}

void add_cases(const fs::path& file, const Seeds& seeds) {
  std::ifstream lines(file);
  std::string code;
  for (std::string line; std::getline(lines, line);) {
    add_patterns(line, seeds);
    if (line.starts_with("--- ")) {
      code.clear();
    } else if (line.starts_with("=> ") || line.starts_with("!! ")) {
      seeds.add("source", code);
    } else {
      code += line + "\n";
    }
  }
}

void add_typed_lines(const fs::path& transcript, const Seeds& seeds) {
  std::ifstream lines(transcript);
  for (std::string line; std::getline(lines, line);) {
    if (const std::size_t mark = line.find("> "); mark != std::string::npos) {
      seeds.add("command", line.substr(mark + 2));
    }
  }
}

// The world is added once with each task, since small inputs are the quickest to vary.
void add_world(const fs::path& path, const Seeds& seeds) {
  test::TextLog log;
  const WholeWorld whole = import_world(path, {}, log);
  WorldView view = whole.view();
  for (std::size_t index = 0; index <= whole.tasks.size(); ++index) {
    view.tasks = whole.view().tasks.subspan(index, index < whole.tasks.size() ? 1 : 0);
    seeds.add("textdump", dump_of(view));
    seeds.add("tree", bundle_of(view));
  }
  for (const StoredTask& task : whole.tasks) {
    seeds.add("stored", stored_form(task));
  }
  for (const auto& object : whole.world->objects()) {
    if (object) {
      for (const Slot& slot : object->slots) {
        seeds.add("stored", stored_form(slot.value));
      }
    }
  }
}

void add_all(const fs::path& tests, const Seeds& seeds) {
  for (const fs::path& file : fs::directory_iterator(tests / "vm/cases")) {
    add_cases(file, seeds);
  }
  for (const fs::path& file : fs::recursive_directory_iterator(tests / "transcripts")) {
    if (file.extension() == ".transcript") {
      add_typed_lines(file, seeds);
    }
  }
  for (const char* world : {"db/tree/sample", "system/tiny_world.db", "vm/classic/waiting.db",
                            "vm/classic/lambdamoo_waiting.db", "vm/classic/stunt_waiting.db"}) {
    add_world(tests / world, seeds);
  }
}

}  // namespace
}  // namespace mood::fuzz

int main(int count, char** arguments) try {
  if (count != 3) {
    std::cerr << "usage: fuzz_seeds PROJECT FOLDER\n";
    return 2;
  }
  mood::fuzz::add_all(std::filesystem::path(arguments[1]) / "tests",
                      mood::fuzz::Seeds(arguments[2]));
} catch (const std::exception& error) {
  std::cerr << "fuzz_seeds: " << error.what() << '\n';
  return 1;
}
