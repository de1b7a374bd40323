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
};

// What is left to do for an object once every file has been read.
struct ObjectDraft {
  Object* object = nullptr;
  std::string file;
  // Where the statements were in the file, for the linker's messages.
  std::size_t parents_line = 1;
  std::size_t location_line = 1;
  std::vector<std::size_t> definition_lines;
  std::vector<ObjId> children_order;
  std::vector<ObjId> contents_order;
  std::vector<Override> overrides;
};

using ProgramCheck = std::function<void(const VerbProgram&)>;

// Reads the statement that opens an object's file. Returns the object for `object #N`, and the
// entity id as an integer for `anonymous N`.
Value read_object_identity(Scanner& scanner);
// Reads `#N`, and refuses a number below `lowest` or above the highest that a tree may use.
ObjId read_object_number(Scanner& scanner, Int lowest);

// Reads a whole file and adds its object to the builder. `check`, unless it is empty, is called
// with the code of each verb.
ObjectDraft read_object(Scanner& scanner, World& world, WorldBuilder& builder,
                        const ProgramCheck& check);

}  // namespace mood::tree
