#include "db/store/rows/whole_writer.h"

#include <algorithm>
#include <utility>

#include "db/loading/world_reader.h"

namespace mood {

namespace {

constexpr std::uint64_t kItemsPerGroup = 4096;
constexpr std::size_t kBytesPerGroup = std::size_t{3} * 1024 * 1024;

}  // namespace

WholeWriter::WholeWriter(Database& database, GroupContext& context, World& world,
                         std::size_t task_count, Progress progress)
    : tables_(database),
      context_(context),
      world_(world),
      progress_(std::move(progress)),
      total_(task_count) {}

void WholeWriter::add_world() {
  const std::vector<Object*> anonymous = all_anonymous(world_);
  const std::vector<Waif*> waifs = all_waifs(world_);
  const Int numbers = number(world_.max_object()) + 1;
  total_ += static_cast<std::uint64_t>(numbers) + anonymous.size() + waifs.size();
  for (const Object* object : anonymous) {
    rows().add_object(*object);
    advance();
  }
  for (Int id = 0; id < numbers; ++id) {
    if (const Object* object = world_.find(ObjId{id})) {
      rows().add_object(*object);
    }
    advance();
  }
  for (const Waif* waif : waifs) {
    rows().add_waif(*waif);
    advance();
  }
  rows().add_string_mode();
  rows().add_dialect(world_.dialect());
  rows().add_max_object();
}

void WholeWriter::add_task(const StoredTask& task, Int sequence) {
  rows().add_task(task, sequence);
  advance();
}

void WholeWriter::put_record(const StoredRecord& record) {
  rows().put_record(record);
  advance();
}

void WholeWriter::add_connection(Int id, const FormerConnection& connection) {
  rows().add_connection(id, connection);
}

void WholeWriter::add_note(std::string_view name, const Value& value) {
  rows().add_note(name, value);
}

GroupBuilder& WholeWriter::rows() {
  return rows_ ? *rows_ : rows_.emplace(world_, context_);
}

void WholeWriter::advance() {
  if (++done_ % kItemsPerGroup == 0 || rows().group().bytes() > kBytesPerGroup) {
    write_group();
  }
}

void WholeWriter::write_group() {
  for (const Int id : tables_.commit(rows().finish())) {
    context_.nodes.remove(id);
  }
  rows_.reset();
  if (progress_) {
    progress_("storing", std::min(done_, total_), total_);
  }
}

}  // namespace mood
