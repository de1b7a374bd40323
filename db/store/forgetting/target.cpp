#include "db/store/forgetting/target.h"

#include <sstream>

#include "db/lookup/verb_lookup.h"
#include "db/store/history/entry.h"
#include "db/store/reading/loader.h"
#include "db/store/reading/row_walker.h"
#include "db/store/sql/id_list.h"

namespace mood {

namespace {

using ForgetScope = ForgetRequest::Scope;

// A query's opening, which gives the object ?1 and its ancestors as `line`.
constexpr const char* kWithAncestors = R"sql(
  WITH RECURSIVE line (id) AS (
    SELECT ?1 UNION
    SELECT parent.value
    FROM line JOIN objects ON objects.id = line.id, json_each(CAST(parents AS TEXT)) AS parent
    WHERE parent.value >= 0))sql";

}  // namespace

std::string verb_names_in(Database& database, Row row) {
  std::string names(row[2].bytes);
  const std::vector<Int> roots = parse_id_list(row[layout_of(Table::Verbs).width() - 1].bytes);
  if (row[2].is_null() && !roots.empty()) {
    RowWalker(database, {.text = [&](std::string_view part) { names += part; }})
        .walk_tree(roots.front());
  }
  return names;
}

ForgetTarget::ForgetTarget(Database& database, const ForgetRequest& request)
    : database_(database), request_(request) {
  const Meta meta = read_meta(database, nullptr);
  text_ = Text(meta.string_mode);
  folded_name_ = text_.fold(request.name);
  if (key() < 0) {
    throw StoreError("there is no " + request.target + ", so nothing was erased");
  }
  if (has_any_row()) {
    return;
  }
  is_abbreviation_ = true;
  // An object that was recycled long ago may have left bytes in the file, though it has no entry.
  const bool is_known = request.scope == ForgetScope::Object     ? request.object <= meta.max_object
                        : request.scope == ForgetScope::Property ? inherits_property()
                                                                 : has_any_row();
  if (!is_known) {
    throw StoreError("neither the world nor its history has a stored " + request.target +
                     ", so nothing was erased");
  }
}

bool ForgetTarget::is_named(std::string_view verb_names) const {
  const std::string folded = text_.fold(verb_names);
  if (folded == folded_name_) {
    return true;
  }
  std::istringstream words(folded);
  for (std::string word; std::getline(words, word, ' ');) {
    if (word == folded_name_ || (std::erase(word, '*') > 0 && word == folded_name_)) {
      return true;
    }
  }
  return is_abbreviation_ && verb_names_match(text_, verb_names, request_.name);
}

bool ForgetTarget::covers(Table table, Row row) const {
  const bool is_whole = request_.scope == ForgetScope::Object;
  const bool is_property = request_.scope == ForgetScope::Property;
  switch (table) {
    case Table::Objects:
      return is_whole || (is_property && folded_name_ == "name");
    case Table::Slots:
      return is_whole || (is_property && row[1].bytes == folded_name_);
    case Table::Verbs:
      return is_whole || (!is_property && is_named(verb_names_in(database_, row)));
    default:
      return false;
  }
}

void ForgetTarget::each_present_row(const std::function<void(Table, Row)>& visit) const {
  for (const Table table : {Table::Objects, Table::Slots, Table::Verbs}) {
    const Layout& layout = layout_of(table);
    Statement rows(database_, "SELECT " + layout.columns + layout.from_where(1));
    std::vector<Column> row(layout.width());
    for (rows.with(key()); rows.step();) {
      rows.read(row);
      if (covers(table, row)) {
        visit(table, row);
      }
    }
  }
}

bool ForgetTarget::has_any_row() const {
  bool has_row = false;
  each_present_row([&has_row](Table /*table*/, Row /*row*/) { has_row = true; });
  Statement entries(database_, std::string(kSelectEntries) + "WHERE" + kIndexedKinds +
                                   "AND key = ? AND old NOT NULL");
  for (entries.with(key()); !has_row && entries.step();) {
    const Entry entry = read_entry(database_, entries);
    has_row = covers(entry.table, entry.old.columns());
  }
  return has_row;
}

bool ForgetTarget::inherits_property() const {
  return Statement(database_, std::string(kWithAncestors) +
                                  " SELECT 1 FROM slots WHERE object IN line AND name = ?2")
      .with(key(), folded_name_)
      .step();
}

Int ForgetTarget::count_descendants() const {
  if (request_.scope != ForgetScope::Property) {
    return 0;
  }
  Statement others(database_,
                   "SELECT DISTINCT key FROM history WHERE kind = ? AND subkey = ? "
                   "AND key != ? AND old NOT NULL AND NOT forgotten");
  Statement descends(database_, std::string(kWithAncestors) + " SELECT 1 FROM line WHERE id = ?2");
  Int count = 0;
  for (others.with(static_cast<Int>(Table::Slots), folded_name_, key()); others.step();) {
    count += descends.with(others.integer(0), key()).step() ? 1 : 0;
  }
  return count;
}

}  // namespace mood
