#include "db/tree/object_reader.h"

#include <algorithm>
#include <optional>
#include <unordered_set>
#include <utility>

#include "db/files/input_file.h"
#include "db/objects/prepositions.h"
#include "db/tree/notation.h"
#include "db/value/print.h"

namespace mood::tree {
namespace {

// Every number up to a world's highest takes memory, so a huge number that was mistyped must be
// refused.
constexpr Int kHighestObjectNumber = 99'999'999;
constexpr std::uint8_t kUsualPropertyPerms = kPropertyRead | kPropertyChown;
constexpr std::uint8_t kUsualVerbPerms = kVerbRead | kVerbExecute | kVerbDebug;

struct Rights {
  std::optional<ObjId> owner;
  std::optional<std::uint8_t> perms;
};

class ObjectReader {
 public:
  ObjectReader(Scanner& scanner, World& world, WorldBuilder& builder, const ProgramCheck& check)
      : scanner_(scanner), world_(world), builder_(builder), check_(check) {}

  ObjectDraft read() {
    draft_.file = scanner_.file();
    read_head();
    for (; scanner_.next_statement(); scanner_.end_statement()) {
      if (scanner_.accept("property")) {
        read_definition();
      } else if (scanner_.accept("set")) {
        read_override();
      } else if (scanner_.accept("verb")) {
        read_verb();
      } else {
        scanner_.fail_expecting(
            "`property', `set' or `verb', or before them a field such as `name'");
      }
    }
    return std::move(draft_);
  }

 private:
  void read_head() {
    const Value identity = read_object_identity(scanner_);
    if (world_.find(identity) != nullptr) {
      scanner_.fail("another file defines " + to_literal(identity) + " too");
    }
    scanner_.end_statement();
    ObjectHead head;
    std::optional<ObjId> inheriting_owner;
    while (scanner_.next_statement() && read_field(head, inheriting_owner)) {
      scanner_.end_statement();
    }
    head.inheriting_owner = inheriting_owner.value_or(head.owner);
    draft_.object = identity.is(Type::Obj)
                        ? &builder_.add_object(identity.as_obj(), std::move(head))
                        : &builder_.add_anonymous(static_cast<std::uint64_t>(identity.as_int()),
                                                  std::move(head));
  }

  bool read_field(ObjectHead& head, std::optional<ObjId>& inheriting_owner) {
    if (accept_once("name")) {
      head.name = scanner_.value_of(Type::Str);
    } else if (accept_once("parent") || accept_once("parents")) {
      draft_.parents_line = scanner_.line();
      head.parents = read_parents();
    } else if (accept_once("owner")) {
      head.owner = scanner_.object();
    } else if (accept_once("inherited_owner")) {
      inheriting_owner = scanner_.object();
    } else if (accept_once("location")) {
      draft_.location_line = scanner_.line();
      head.location = scanner_.object();
    } else if (accept_once("flags")) {
      head.flags = read_flags();
    } else if (accept_once("last_move")) {
      head.last_move = LastMove::from_value(scanner_.value());
    } else if (accept_once("children_order")) {
      draft_.children_order = scanner_.objects();
    } else if (accept_once("contents_order")) {
      draft_.contents_order = scanner_.objects();
    } else {
      return false;
    }
    return true;
  }

  bool accept_once(std::string_view field) {
    const bool found = scanner_.accept(field);
    if (found && !fields_.insert(field == "parents" ? "parent" : field).second) {
      scanner_.fail("the object's " + std::string(field) + " is given twice");
    }
    return found;
  }

  Value read_parents() {
    Value parents = scanner_.value();
    const auto is_object = [](const Value& value) { return value.is(Type::Obj); };
    if (parents.is(Type::List) ? !std::ranges::all_of(parents.as_list(), is_object)
                               : !is_object(parents)) {
      scanner_.fail("expected an object or a list of objects");
    }
    return parents;
  }

  std::uint16_t read_flags() {
    unsigned flags = 0;
    while (!scanner_.at_line_end()) {
      const std::string_view name = scanner_.word();
      const auto* known = std::ranges::find(kFlagNames, name);
      if (known == kFlagNames.end()) {
        scanner_.fail("unknown flag " + quote_excerpt(name) +
                      "; the flags are player, programmer, wizard, readable, writable, fertile and "
                      "anonymous");
      }
      flags |= 1U << static_cast<unsigned>(known - kFlagNames.begin());
    }
    return static_cast<std::uint16_t>(flags);
  }

  Rights read_rights(std::string_view letters) {
    Rights rights;
    if (scanner_.accept("owner")) {
      rights.owner = scanner_.object();
    }
    if (scanner_.accept("perms")) {
      const Value given = scanner_.name();
      unsigned perms = 0;
      for (const char letter : given.view()) {
        if (letters.find(letter) == std::string_view::npos) {
          scanner_.fail("these permissions are made of the letters " + quote_excerpt(letters));
        }
        perms |= 1U << letters.find(letter);
      }
      rights.perms = static_cast<std::uint8_t>(perms);
    }
    return rights;
  }

  // Returns the name's symbol, and fails if this file has defined or set that property already.
  Symbol claim_property(const Value& name) {
    const Symbol symbol = world_.symbols().intern(name.view());
    if (!properties_.insert(symbol).second) {
      scanner_.fail("the property " + to_literal(name) + " is given twice, if case is ignored");
    }
    return symbol;
  }

  Value read_property_value(bool may_be_clear) {
    scanner_.expect("=");
    Value value = scanner_.value();
    if (value.is(Type::None) || (value.is(Type::Clear) && !may_be_clear)) {
      scanner_.fail("this property needs a value");
    }
    return value;
  }

  void read_definition() {
    draft_.definition_lines.push_back(scanner_.line());
    Value name = scanner_.name();
    const Symbol symbol = claim_property(name);
    const Rights rights = read_rights(kPropertyPermLetters);
    builder_.define_property(*draft_.object, std::move(name));
    builder_.add_slot(*draft_.object, symbol, read_property_value(false),
                      rights.owner.value_or(draft_.object->owner),
                      rights.perms.value_or(kUsualPropertyPerms));
  }

  void read_override() {
    const Override entry{scanner_.line(), claim_property(scanner_.name())};
    const Rights rights = read_rights(kPropertyPermLetters);
    if (rights.owner.has_value() != rights.perms.has_value()) {
      scanner_.fail("give both `owner' and `perms', or neither to inherit them");
    }
    Value value = read_property_value(true);
    if (rights.owner && rights.perms) {
      builder_.add_slot(*draft_.object, entry.symbol, std::move(value), *rights.owner,
                        *rights.perms);
    } else if (!value.is(Type::Clear)) {
      builder_.add_override(*draft_.object, entry.symbol, std::move(value));
    }
    draft_.overrides.push_back(entry);
  }

  ArgumentSpec read_argument() {
    for (std::size_t index = 0; index < kArgumentNames.size(); ++index) {
      if (scanner_.accept(kArgumentNames.at(index))) {
        return static_cast<ArgumentSpec>(index);
      }
    }
    scanner_.fail_expecting("`this', `any' or `none'");
  }

  int read_preposition() {
    const Value name = scanner_.name();
    const std::optional<int> preposition = preposition_named(name.view());
    if (!preposition) {
      scanner_.fail(quote_excerpt(name.view()) + " is not a preposition");
    }
    return *preposition;
  }

  void read_verb() {
    Verb verb;
    verb.names = scanner_.name();
    verb.direct = read_argument();
    verb.preposition = read_preposition();
    verb.indirect = read_argument();
    const Rights rights = read_rights(kVerbPermLetters);
    verb.owner = rights.owner.value_or(draft_.object->owner);
    verb.perms = rights.perms.value_or(kUsualVerbPerms);
    std::size_t line = scanner_.line();
    if (scanner_.accept("=")) {
      verb.source = scanner_.accept("none") ? Value::none() : scanner_.value_of(Type::Str);
    } else {
      verb.source = read_code();
      ++line;
    }
    if (check_ && verb.source.is(Type::Str)) {
      check_({verb.source.view(), draft_.object->reference(), verb.names.view(), scanner_.file(),
              line, world_.text(), std::nullopt, &world_.dialect()});
    }
    builder_.add_verb(*draft_.object, std::move(verb));
  }

  // Reads a verb's code, without its indentation. Because code is indented, nothing in it can be
  // mistaken for the `endverb` in the first column.
  std::string read_code() {
    const std::size_t line = scanner_.line();
    scanner_.end_statement();
    std::string code;
    while (!scanner_.accept_at_margin("endverb")) {
      const std::optional<std::string_view> text = scanner_.raw_line();
      if (!text || (text->starts_with("verb ") && !text->starts_with("verb ="))) {
        throw FileError(scanner_.file(), line, "this verb has no `endverb' in the first column");
      }
      code += text->substr(text->starts_with(kIndent) ? kIndent.size() : 0);
      code += '\n';
    }
    return code;
  }

  Scanner& scanner_;
  World& world_;
  WorldBuilder& builder_;
  const ProgramCheck& check_;
  ObjectDraft draft_;
  std::unordered_set<std::string_view> fields_;
  std::unordered_set<Symbol> properties_;
};

}  // namespace

ObjId read_object_number(Scanner& scanner, Int lowest) {
  const ObjId id = scanner.object();
  if (number(id) < lowest || number(id) > kHighestObjectNumber) {
    scanner.fail("objects are numbered from #0 to #" + std::to_string(kHighestObjectNumber));
  }
  return id;
}

Value read_object_identity(Scanner& scanner) {
  scanner.next_statement();
  if (scanner.accept("object")) {
    return read_object_number(scanner, 0);
  }
  if (!scanner.accept("anonymous")) {
    scanner.fail_expecting("`object #N' or `anonymous N'");
  }
  const Int id = scanner.integer();
  if (id < 1) {
    scanner.fail("anonymous objects are numbered from 1");
  }
  return id;
}

ObjectDraft read_object(Scanner& scanner, World& world, WorldBuilder& builder,
                        const ProgramCheck& check) {
  return ObjectReader(scanner, world, builder, check).read();
}

}  // namespace mood::tree
