// Says who is behind each change, so that the store can keep that in its history.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "db/value/value.h"

namespace mood {

// A verb, by the object that defines it and its names. Code from eval() has #-1 and "".
struct VerbTitle {
  ObjId definer = kNothing;
  Value names = "";
};

struct Author {
  ObjId player = kNothing;
  ObjId programmer = kNothing;  // Whose permissions `verb` had.
  VerbTitle verb;               // The verb that made the change.
  VerbTitle root;               // The verb with which its task began.
};

// An author's place in the list that Authors::take() gives, from 1. With 0, no task made the
// change.
using AuthorId = std::uint16_t;

// An author as it is found in a running task. It borrows the names, which need not be strings.
struct AuthorView {
  ObjId player = kNothing;
  ObjId programmer = kNothing;
  ObjId definer = kNothing;
  ObjId root_definer = kNothing;
  const Value* names = nullptr;
  const Value* root_names = nullptr;
};

Author author_seen(const AuthorView& view);

// Whoever runs tasks, and so knows which verb is running.
class Witness {
 public:
  virtual ~Witness() = default;
  // Returns false if no task is running.
  virtual bool observe(AuthorView& view) const = 0;
};

class Authors {
 public:
  // The witness must outlive all changes to the world, or be replaced by null.
  void set_witness(const Witness* witness) { witness_ = witness; }
  // Nobody is noted until this is turned on.
  void enable(bool enabled) { is_enabled_ = enabled; }
  // Until it is called again with null, `author` is behind the changes that no task makes.
  void stand_in(const Author* author) { stand_in_ = author; }

  // The author of a change that is being made now.
  AuthorId current() { return is_enabled_ ? look() : 0; }
  // Gives all the authors so far, and begins a new list.
  std::vector<Author> take();

 private:
  static constexpr std::size_t kRecent = 256;

  AuthorId look();

  const Witness* witness_ = nullptr;
  const Author* stand_in_ = nullptr;
  bool is_enabled_ = false;
  std::vector<Author> authors_;
  std::array<AuthorId, kRecent> recent_{};  // By a hash. An entry may be left from an earlier list.
};

}  // namespace mood
