#include "db/store/reading/cell_reader.h"

#include "db/store/codec/task_codec.h"
#include "db/store/sql/id_list.h"

namespace mood {

namespace {

[[noreturn]] void refuse_type() {
  throw DamagedData("its value is not of its type");
}

Value from_integer(Int type, Int integer, ValueDecoder& decoder) {
  switch (type) {
    case type_code(Type::Int):
      return integer;
    case type_code(Type::Obj):
      return ObjId{integer};
    case type_code(Type::Err):
      return ValueDecoder::error(static_cast<std::uint64_t>(integer));
    case type_code(Type::Bool):
      return Value::boolean(integer != 0);
    case type_code(Type::Anon):
      return decoder.entity(Type::Anon, static_cast<std::uint64_t>(integer));
    case type_code(Type::Waif):
      return decoder.entity(Type::Waif, static_cast<std::uint64_t>(integer));
    default:
      refuse_type();
  }
}

Value from_column(Int type, const Column& value, ValueDecoder& decoder, Referents referents) {
  switch (value.storage) {
    case Storage::Integer:
      return from_integer(type, value.integer, decoder);
    case Storage::Real:
      return value.real;
    case Storage::Text:
      return decoder.string(value.bytes);
    case Storage::Blob:
      return decoder.read_blob(value.bytes, referents);
    default:
      return type == type_code(Type::Clear) ? Value::clear() : Value::none();
  }
}

}  // namespace

Value inline_value(Int type, const Column& value, ValueDecoder& decoder, Referents referents) {
  Value found = from_column(type, value, decoder, referents);
  if (type_code(found.type()) != type) {
    refuse_type();
  }
  return found;
}

void CellReader::begin_row(const Column& nodes) {
  roots_ = parse_id_list(nodes.bytes);
  values_.clear();
  for (const Int root : roots_) {
    values_.push_back(nodes_.value(root));
  }
  next_ = 0;
}

const Value& CellReader::next_apart(Int type) {
  if (next_ == values_.size() || type_code(values_[next_].type()) != type) {
    refuse_type();
  }
  return values_[next_++];
}

Value CellReader::value(const Column& type, const Column& value) {
  const bool is_blank_type =
      type.integer == type_code(Type::Clear) || type.integer == type_code(Type::None);
  return value.is_null() && !is_blank_type
             ? next_apart(type.integer)
             : inline_value(type.integer, value, decoder_, {values_, roots_});
}

Value CellReader::text(const Column& text) {
  return text.is_null() ? next_apart(type_code(Type::Str)) : decoder_.string(text.bytes);
}

// Most names are unique, and would crowd the interner. A second copy of a short one is little
// beside the object itself, so that is compared only with recent names.
Value CellReader::object_name(const Column& text) {
  constexpr std::size_t kLongestShortName = 32;
  if (text.is_null() || text.bytes.size() > kLongestShortName) {
    return this->text(text);
  }
  Value& recent = recent_names_[std::hash<std::string_view>{}(text.bytes) % kRecentNames];
  if (!recent.is(Type::Str) || recent.view() != text.bytes) {
    recent = decoder_.text().admit(text.bytes);
  }
  return recent;
}

Value CellReader::source(const Column& text) {
  return text.is_null() && next_ == values_.size() ? Value::none() : this->text(text);
}

void CellReader::task_body(const Column& body, StoredTask& task) {
  if (body.is_null()) {
    decode_task_list(next_apart(type_code(Type::List)), decoder_, task);
  } else {
    decode_task_body(body.bytes, {values_, roots_}, decoder_, task);
  }
}

}  // namespace mood
