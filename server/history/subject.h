// What a question about the past is about: an object, or one of its properties or verbs.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "db/store/history/history.h"

namespace mood {

class Past;

// It holds no Value, so it may be given to another thread.
struct Subject {
  enum class Part : std::uint8_t { Whole, Property, Verb };

  // As it is typed: "#12", "#12.description" or "#12:look".
  std::string text() const;

  ObjId object = kNothing;
  Part part = Part::Whole;
  std::string name;
};

// `part` is "", ".NAME" or ":NAME", as MOO code gives it. Gives nothing for any other text, or a
// name of over 4 KiB.
std::optional<Subject> subject_of(ObjId object, std::string_view part);

// Reads what an operator types. The object is #12, a bare 12, or $name for what #0.name holds now
// or, failing that, held at `moment`. Throws Failure.
Subject parse_subject(std::string_view text, const Past& past, const Moment& moment);

}  // namespace mood
