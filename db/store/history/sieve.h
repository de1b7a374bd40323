// Decides which entries one moment needs.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <unordered_map>

#include "db/store/rows/layout.h"

namespace mood {

// It is shown a moment's changes in order, either as they are made or after a merge. A moment needs
// a row's first change, and each that adds or erases the row. An addition and the erasure that
// follows it cancel out. So do a birth and the object's recycling. The first few times that another
// player takes over a head or a property are kept too, so that one is not blamed for what the other
// did.
//
// An entry too many does no harm, since the earliest is undone last. So the sieve can bound its
// memory, by letting through all changes of the rows that it has no room to remember.
class Sieve {
 public:
  struct Change {
    Table table = Table::Meta;
    std::span<const Column> key;
    bool remains = false;  // The change leaves a row with this key.
    bool is_cherished = false;
    ObjId player = kNothing;
  };

  enum class Verdict : std::uint8_t {
    Keep,  // The change needs an entry, of which note_kept() must be told.
    Drop,
    Cancel,  // It needs none, and the entry that cancelled() gives must go too.
  };

  Verdict judge(const Change& change);
  Int cancelled() const { return cancelled_; }
  // `existed` says whether there was a row before the change.
  void note_kept(const Change& change, bool existed, Int entry);
  bool is_full() const;
  // Begins another moment.
  void clear();

 private:
  struct Known {
    Int addition = 0;         // The entry that added the row, if an erasure may still cancel it.
    ObjId player = kNothing;  // Of its latest entry.
    std::uint8_t handovers = 0;
    bool exists = false;
    bool is_newborn = false;  // It is the head of an object that was born in this moment.
  };

  const std::string& name_of(Table table, std::span<const Column> key);
  Known* find(Table table, std::span<const Column> key);

  std::unordered_map<std::string, Known> rows_;
  std::size_t newborn_count_ = 0;
  Int cancelled_ = 0;
  std::string name_;  // Room for name_of(), which is called for every change.
};

}  // namespace mood
