// The builtins that make objects: create() and recreate().
#include "db/world/creation.h"
#include "db/dialect/differences.h"
#include "db/world/hierarchy.h"
#include "db/world/quota.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"

namespace mood {

namespace {

// The number of the Step at which create() and recreate() resume after the initialize verb. Its
// state is the new object.
constexpr int kInInitialize = 2;

struct CreateOptions {
  ObjId owner = kNothing;
  const Value* anonymous = nullptr;
  const Value* args = nullptr;
};

// Reads create()'s optional arguments, or gives nothing if one is of the wrong type. The owner, if
// given, must come first. The anonymous flag (an integer) and the arguments for initialize (a list)
// may come in either order.
std::optional<CreateOptions> read_options(Rest given, ObjId programmer) {
  CreateOptions options{.owner = programmer};
  for (const Value& option : given) {
    if (option.is(Type::Obj) && &option == given.data()) {
      options.owner = option.as_obj();
    } else if (option.is(Type::Int) && options.anonymous == nullptr) {
      options.anonymous = &option;
    } else if (option.is(Type::List) && options.args == nullptr) {
      options.args = &option;
    } else {
      return std::nullopt;
    }
  }
  return options;
}

// Makes the last checks, and takes one from the owner's quota. If it gives Error::None the quota
// has been spent, so the caller must go on to make the object. `needed` is the flag that a parent
// must have unless the programmer is its owner or a wizard.
Error admit(Call& call, const Value& parents, ObjId owner, ObjectFlag needed) {
  if (!call.controls(owner) || !all_allow(call, parents, needed)) {
    return Error::Perm;
  }
  // A server that always counts quotas takes from them before it finds that the parents clash.
  const bool can_inherit = can_inherit_from(call.world(), parents);
  if ((can_inherit || call.dialect().has_ownership_quota) && !take_quota(call.world(), owner)) {
    return Error::Quota;
  }
  return can_inherit ? Error::None : Error::InvArg;
}

Result initialize(Call& call, Value object, Value args) {
  const Error error =
      call.prepare_verb(object, "initialize", std::move(args), {kInInitialize, object});
  if (error == Error::None) {
    return Call::calling();
  }
  return error == Error::MaxRec ? Result(error) : Result(std::move(object));
}

Result initialized(Call& /*call*/, const Step& step, const Value& /*returned*/) {
  return step.state;
}

// The last three parameters serve only to declare the signature. read_options() reads them.
Result create(Call& call, const Value& parents, const Value* /*second*/, const Value* /*third*/,
              const Value* /*fourth*/) {
  World& world = call.world();
  const std::optional<CreateOptions> options =
      read_options(call.args().subspan(1), call.programmer());
  if (!is_objects(parents) || !options) {
    return Error::Type;
  }
  const ObjId owner = options->owner;
  const bool is_anonymous = options->anonymous != nullptr && options->anonymous->is_true();
  const bool owns_itself = owner == kNothing && !is_anonymous;
  // Without a check of validity, an invalid parent counts as one that is not fertile, and a wizard
  // may name any owner.
  const bool checks_validity = call.dialect().checks_validity_first || is_anonymous;
  if (!all_valid(world, parents)) {
    return checks_validity ? Error::InvArg : Error::Perm;
  }
  if (checks_validity && world.find(owner) == nullptr && !owns_itself) {
    return Error::InvArg;
  }
  const Error refusal = admit(call, parents, owner, is_anonymous ? kAnonymousFlag : kFertileFlag);
  if (refusal != Error::None) {
    return refusal;
  }
  return initialize(call,
                    is_anonymous ? create_anonymous(world, parents, owner)
                                 : Value(create_object(world, parents, owner).id),
                    options->args != nullptr ? *options->args : Value::list_of());
}

Result recreate(Call& call, ObjId id, ObjId parent, std::optional<ObjId> given_owner) {
  World& world = call.world();
  if (id <= kSystemObject || id > world.max_object() || world.find(id) != nullptr ||
      !all_valid(world, parent)) {
    return Error::InvArg;
  }
  const ObjId owner =
      given_owner && world.find(*given_owner) != nullptr ? *given_owner : call.programmer();
  if (const Error refusal = admit(call, parent, owner, kFertileFlag); refusal != Error::None) {
    return refusal;
  }
  recreate_object(world, id, parent, world.find(owner) != nullptr ? owner : kNothing);
  return initialize(call, id, Value::list_of());
}

}  // namespace

void add_creation_builtins(BuiltinTable& table) {
  table
      .add<create>("create(parents [, owner] [, anonymous] [, args])",
                   "Makes an object, and calls its initialize verb with args.")
      .resumes<initialized>();
  table
      .add<recreate>("recreate(number, parent [, owner])",
                     "Makes an object under a recycled number, and calls its initialize verb.")
      .resumes<initialized>();
}

}  // namespace mood
