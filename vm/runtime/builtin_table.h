// The builtins of one server. A builtin's C++ signature is its declaration: argument checks,
// function_info() and the reference page all come from it.
//
//   Result length_of(Call& call, const Value& value);
//   table.add<length_of>("length(value)", "Counts a string's characters or a list's items.");
//
// A *family* is a set of builtins that the reference page lists under one heading. A function may
// take one reference before the Call, for the state that its family needs:
//
//   Result file_close(Files& files, Call& call, Int handle);
//   table.add<file_close>(files, "file_close(handle)", "Closes a file.").wizard_only();
//
// Parameter types are Int, double, Number, ObjId, std::string_view, const Str&, const List&,
// const Map&, const Value& (any), bool (any, by its truth), Editable<List> and Editable<Map>.
// An optional parameter is a std::optional<T> or, in place of a reference, a pointer that may be
// null. A parameter of type Rest comes last, and takes any number of further arguments.
//
// If the world's dialect has an older signature for a builtin (db/dialect/signatures.h), a call
// must satisfy that as well. So a builtin's parameters must accept all that its older forms did.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "db/dialect/dialect.h"
#include "db/dialect/signatures.h"
#include "db/value/allocation.h"
#include "db/value/map.h"
#include "vm/runtime/call.h"

namespace mood {

// An integer or a float.
struct Number {
  double real() const {
    return value.is(Type::Int) ? static_cast<double>(value.as_int()) : value.as_float();
  }

  const Value& value;
};

// A first argument that the builtin edits and returns with std::move(). In `x = f(x, ...)` the
// interpreter then lets the builtin edit x's own value with no copy, so a builtin that fails must
// not have changed the argument.
template <typename Collection>
struct Editable {
  Value& value;
};

using Rest = std::span<const Value>;

// One builtin: how to call it, what arguments it accepts, and how it is documented.
struct Builtin {
  using Entry = Result (*)(void* state, Call& call);
  using Resume = Result (*)(void* state, Call& call, const Step& step, const Value& returned);

  Builtin& wizard_only() {
    needs_wizard = true;
    return *this;
  }
  // The same, with a message that says so. A builtin that ToastStunt has must keep the plain one.
  Builtin& wizard_only_and_says_so() {
    explains_wizard = true;
    return wizard_only();
  }
  // Promises that the builtin may be left by an exception from any allocation, so that it can be
  // stopped before it takes too much memory.
  Builtin& changes_nothing() {
    refusable = Refusable::Anything;
    return *this;
  }
  // Marks a builtin that owners need for cleaning up when they may take no more memory.
  Builtin& frees_memory();
  // Names the function that continues the builtin after each verb that it calls has returned:
  //
  //   Result f([State&,] Call&, const Step&, const Value& returned)
  template <auto function>
  Builtin& resumes();

  // What the C++ function accepts.
  BuiltinSignature declared() const { return {types, required, has_rest}; }

  Entry entry = nullptr;
  Entry freeing_entry = nullptr;  // After frees_memory(), the function that `entry` goes on to.
  Resume resume = nullptr;
  void* state = nullptr;  // The family's state, which is passed to `entry` and `resume`.
  // What both declared() and `older` accept. A call that fits this needs no further check.
  BuiltinSignature usual;
  // The type of every parameter but Rest. The arguments that Rest takes are not checked.
  std::span<const ParameterType> types;
  std::uint32_t required = 0;  // How many arguments must be given.
  bool has_rest = false;
  bool edits_first = false;   // The first parameter is an Editable.
  bool needs_wizard = false;  // Checked after the arguments.
  bool explains_wizard = false;
  bool is_protected = false;  // By $server_options.protect_<name>.
  Refusable refusable = Refusable::LargeBlocks;
  std::optional<BuiltinSignature> older;  // What the dialect's server accepted, if that differs.
  std::string_view name;
  std::string_view usage;  // "index(text, needle [, case_matters])"
  std::string_view help;
  std::string_view family;
};

// The templates that derive a Builtin's types and entry function from a C++ signature.
namespace binding {

constexpr ParameterType code(Type type) {
  return static_cast<ParameterType>(type);
}

template <ParameterType checked_type>
struct Required {
  static constexpr ParameterType kType = checked_type;
  static constexpr bool kRequired = true;
};

// For each C++ parameter type: the MOO type to check for, and how to convert the argument.
template <typename T>
struct Parameter;

#define MOOD_PARAMETER(Declared, checked_type, expression)           \
  template <>                                                        \
  struct Parameter<Declared> : Required<checked_type> {              \
    static Declared from(std::span<Value> args, std::size_t index) { \
      Value& value = args[index];                                    \
      return expression;                                             \
    }                                                                \
  }

MOOD_PARAMETER(Int, code(Type::Int), value.as_int());
MOOD_PARAMETER(double, code(Type::Float), value.as_float());
MOOD_PARAMETER(Number, kNumberType, Number{value});
MOOD_PARAMETER(ObjId, code(Type::Obj), value.as_obj());
MOOD_PARAMETER(std::string_view, code(Type::Str), value.view());
MOOD_PARAMETER(const Str&, code(Type::Str), value.as_str());
MOOD_PARAMETER(const List&, code(Type::List), value.as_list());
MOOD_PARAMETER(const Map&, code(Type::Map), value.as_map());
MOOD_PARAMETER(const Value&, kAnyType, value);
MOOD_PARAMETER(bool, kAnyType, value.is_true());
MOOD_PARAMETER(Editable<List>, code(Type::List), Editable<List>{value});
MOOD_PARAMETER(Editable<Map>, code(Type::Map), Editable<Map>{value});

#undef MOOD_PARAMETER

template <typename T>
struct Parameter<std::optional<T>> {
  static constexpr ParameterType kType = Parameter<T>::kType;
  static constexpr bool kRequired = false;
  static std::optional<T> from(std::span<Value> args, std::size_t index) {
    return index < args.size() ? std::optional<T>(Parameter<T>::from(args, index)) : std::nullopt;
  }
};

template <typename T>
struct Parameter<const T*> {
  static constexpr ParameterType kType = Parameter<const T&>::kType;
  static constexpr bool kRequired = false;
  static const T* from(std::span<Value> args, std::size_t index) {
    return index < args.size() ? &Parameter<const T&>::from(args, index) : nullptr;
  }
};

template <>
struct Parameter<Rest> {
  static constexpr ParameterType kType = kAnyType;
  static constexpr bool kRequired = false;
  static Rest from(std::span<Value> args, std::size_t index) {
    return index < args.size() ? Rest(args.subspan(index)) : Rest();
  }
};

template <typename... Parameters>
struct ParameterList {
  // The extra item at the end keeps the array from being empty.
  static constexpr ParameterType kTypes[] = {Parameter<Parameters>::kType..., kAnyType};

  static void describe(Builtin& builtin) {
    builtin.has_rest = (std::same_as<Parameters, Rest> || ...);
    builtin.types = {kTypes, sizeof...(Parameters) - (builtin.has_rest ? 1 : 0)};
    builtin.required = (0U + ... + (Parameter<Parameters>::kRequired ? 1U : 0U));
    builtin.edits_first =
        ((std::same_as<Parameters, Editable<List>> || std::same_as<Parameters, Editable<Map>>) ||
         ...);
    // An edit in place may free a waif, whose keeper then allocates inside a destructor.
    if (builtin.edits_first) {
      builtin.refusable = Refusable::LargeBlocks;
    }
  }

  template <auto function, std::size_t... indexes, typename... State>
  static Result apply(std::index_sequence<indexes...> /*unused*/, Call& call, State&... state) {
    return function(state..., call, Parameter<Parameters>::from(call.args(), indexes)...);
  }
};

template <auto function, typename Pointer = decltype(function)>
struct Binder;

template <auto function, typename... Parameters>
struct Binder<function, Result (*)(Call&, Parameters...)> : ParameterList<Parameters...> {
  static Result entry(void* /*state*/, Call& call) {
    return Binder::template apply<function>(std::index_sequence_for<Parameters...>(), call);
  }
};

template <auto function, typename State, typename... Parameters>
struct Binder<function, Result (*)(State&, Call&, Parameters...)> : ParameterList<Parameters...> {
  using Bound = State;
  static Result entry(void* state, Call& call) {
    return Binder::template apply<function>(std::index_sequence_for<Parameters...>(), call,
                                            *static_cast<State*>(state));
  }
};

template <typename State>
State& state_for(Result (* /*function*/)(State&, Call&, const Step&, const Value&), void* state) {
  return *static_cast<State*>(state);
}

}  // namespace binding

template <auto function>
Builtin& Builtin::resumes() {
  resume = []([[maybe_unused]] void* bound, Call& call, const Step& step, const Value& returned) {
    if constexpr (std::invocable<decltype(function), Call&, const Step&, const Value&>) {
      return function(call, step, returned);
    } else {
      return function(binding::state_for(function, bound), call, step, returned);
    }
  };
  return *this;
}

// The table keeps views of the strings that it is given, so pass it literals. A Builtin keeps its
// address for the table's life.
class BuiltinTable {
 public:
  explicit BuiltinTable(const Dialect& dialect = toaststunt_dialect());
  ~BuiltinTable();

  // That of the world that the table serves.
  const Dialect& dialect() const { return dialect_; }

  // Sets the heading under which the reference page lists the builtins added next.
  void begin_family(std::string_view title);
  // The same, for a family in which every builtin changes_nothing().
  void begin_pure_family(std::string_view title);

  template <auto function>
  Builtin& add(std::string_view usage, std::string_view help) {
    Builtin& builtin = declare(usage, help, binding::Binder<function>::entry, nullptr);
    binding::Binder<function>::describe(builtin);
    return fit_to_dialect(builtin);
  }

  template <auto function>
  Builtin& add(typename binding::Binder<function>::Bound& state, std::string_view usage,
               std::string_view help) {
    Builtin& builtin = declare(usage, help, binding::Binder<function>::entry, &state);
    binding::Binder<function>::describe(builtin);
    return fit_to_dialect(builtin);
  }

  // Makes a family's state, which lives as long as the table.
  template <typename State, typename... Args>
  State& own(Args&&... args) {
    auto* state = new State(std::forward<Args>(args)...);
    keep(state, [](void* owned) { delete static_cast<State*>(owned); });
    return *state;
  }

  // Ignores case. Returns null if there is no such builtin.
  const Builtin* find(std::string_view name) const;
  // In the order that they were added.
  std::span<Builtin* const> all() const;

 private:
  Builtin& declare(std::string_view usage, std::string_view help, Builtin::Entry entry,
                   const void* state);
  Builtin& fit_to_dialect(Builtin& builtin);
  void keep(void* state, void (*deleter)(void*));

  struct Contents;
  std::unique_ptr<Contents> contents_;
  const Dialect& dialect_;
};

}  // namespace mood
