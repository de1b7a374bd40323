// Reads a program's map between its instructions and the resume points of stored frames.
#pragma once

#include <algorithm>
#include <vector>

#include "db/loading/stored_task.h"
#include "parser/bytecode/program.h"

namespace mood {

inline ResumePoint resume_point(const ResumeSite& site) {
  switch (site.kind) {
    case ResumeSite::Kind::Call:
      return {ResumePoint::Kind::Call, site.ordinal};
    case ResumeSite::Kind::Index:
      return {ResumePoint::Kind::Index, site.ordinal};
    default:
      return {ResumePoint::Kind::IndexStore, site.ordinal};
  }
}

// The operands that the expressions and statements around the site have evaluated so far, outermost
// first. See StoredFrame::operands.
inline std::vector<const PendingOperand*> pending_at(const Program& program,
                                                     const ResumeSite& site) {
  std::vector<const PendingOperand*> operands;
  for (std::uint32_t index = site.innermost; index != PendingOperand::kOutermost;
       index = program.pending[index].outer) {
    operands.push_back(&program.pending[index]);
  }
  std::ranges::reverse(operands);
  return operands;
}

// Which of Program::vectors the instruction lies in: 0 for the main code, or else a fork's body.
inline std::size_t vector_holding(const Program& program, std::uint32_t instruction) {
  const auto after = std::ranges::upper_bound(program.vectors, instruction, {}, &Vector::entry);
  return static_cast<std::size_t>(after - program.vectors.begin()) - 1;
}

}  // namespace mood
