#include "db/journal/authors.h"

#include <bit>
#include <limits>
#include <utility>

namespace mood {

namespace {

const void* identity_of(const Value& names) {
  return names.is(Type::Str) && !names.view().empty() ? &names.block() : nullptr;
}

VerbTitle title_of(ObjId definer, const Value& names) {
  return {definer, names.is(Type::Str) ? names : Value("")};
}

AuthorView view_of(const Author& author) {
  return {author.player,       author.programmer,  author.verb.definer,
          author.root.definer, &author.verb.names, &author.root.names};
}

bool is_same_author(const AuthorView& left, const AuthorView& right) {
  return left.player == right.player && left.programmer == right.programmer &&
         left.definer == right.definer && left.root_definer == right.root_definer &&
         identity_of(*left.names) == identity_of(*right.names) &&
         identity_of(*left.root_names) == identity_of(*right.root_names);
}

std::size_t hash_of(const AuthorView& view) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  constexpr int kUsedBits = 32;
  const std::uint64_t mixed = std::bit_cast<std::uintptr_t>(identity_of(*view.names)) +
                              static_cast<std::uint64_t>(number(view.player));
  return (mixed * kGoldenRatio) >> kUsedBits;
}

}  // namespace

Author author_seen(const AuthorView& view) {
  return {view.player, view.programmer, title_of(view.definer, *view.names),
          title_of(view.root_definer, *view.root_names)};
}

AuthorId Authors::look() {
  AuthorView view;
  if (witness_ == nullptr || !witness_->observe(view)) {
    if (stand_in_ == nullptr) {
      return 0;
    }
    view = view_of(*stand_in_);
  }
  AuthorId& recent = recent_.at(hash_of(view) % kRecent);
  if (recent != 0 && recent <= authors_.size() &&
      is_same_author(view, view_of(authors_[recent - 1]))) {
    return recent;
  }
  if (authors_.size() == std::numeric_limits<AuthorId>::max()) {
    return 0;
  }
  authors_.push_back(author_seen(view));
  return recent = static_cast<AuthorId>(authors_.size());
}

std::vector<Author> Authors::take() {
  return std::exchange(authors_, {});
}

}  // namespace mood
