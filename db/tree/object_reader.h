// Reads the file of one object into a world that is being built.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "db/files/verb_program.h"
#include "db/loading/world_builder.h"
#include "db/tree/scanner.h"

namespace mood::tree {

// A `set` statement, which can be checked only when the object's ancestors are known.
struct Override {
  std::size_t line = 0;
  Symbol symbol{};
  Value value;
  // It has its own owner and permissions, and the builder has been given it.
  bool is_built = false;
};

// What is left to do for an object once every file has been read.
struct ObjectDraft {
  Object* object = nullptr;
  std::string file;
  std::size_t parents_line = 1;
  std::size_t location_line = 1;
  std::vector<std::size_t> definition_lines;
  std::vector<ObjId> children_order;
  std::vector<ObjId> contents_order;
  std::vector<Override> overrides;
};

using ProgramCheck = std::function<void(const VerbProgram&)>;

// Takes `object #N` or `anonymous N`, and gives an object or an integer.
Value read_object_identity(Scanner& scanner);
// A number that a tree may give an object.
ObjId read_object_number(Scanner& scanner, Int lowest);

// `check` may be empty.
ObjectDraft read_object(Scanner& scanner, World& world, WorldBuilder& builder,
                        const ProgramCheck& check);

}  // namespace mood::tree
