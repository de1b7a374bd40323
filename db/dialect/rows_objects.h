// Rows of the table in differences.h.
#pragma once

// clang-format off
#define MOOD_OBJECT_ROWS(X)                                                                        \
  X(bool, has_ownership_quota, true, true, false, "create( recycle( .ownership_quota",             \
    "create() and recycle() count .ownership_quota, whatever $server_options says")                \
  X(bool, checks_validity_first, false, true, true, "create( object_bytes(",                       \
    "create() and object_bytes() refuse an invalid object before they check permissions")          \
  X(bool, asks_accept_in_place, true, true, false, "move(",                                        \
    "move() calls accept even if the object is already there")                                     \
  X(bool, recycling_disowns, false, false, true, "recycle(",                                       \
    "what a recycled object owned passes to #-1")                                                  \
  X(bool, refuses_nested_recycle, false, true, false, "recycle(",                                  \
    "recycle() raises E_INVARG for an object whose recycling has begun")                           \
  X(bool, recycle_must_destroy, false, false, true, "recycle(",                                    \
    "recycle() raises E_INVARG if a verb that it calls destroys the object first")                 \
  X(bool, only_owner_clears, true, false, false, "clear_property(",                                \
    "a property's w permission does not allow clear_property()")                                   \
  X(bool, anonymous_may_define, false, true, false, "add_property( add_verb(",                     \
    "anonymous objects can be given properties and verbs of their own")                            \
  X(bool, invalidates_anonymous, false, true, false,                                               \
    "add_property( delete_property( chparent( chparents( recycle( renumber(",                      \
    "an anonymous object becomes invalid when an ancestor's properties or parents change")         \
  X(bool, non_object_is_invalid, false, true, false, "add_verb( delete_property(",                 \
    "add_verb() and delete_property() raise E_INVARG, not E_TYPE, for what is no object")          \
  X(bool, isa_refuses_lists, false, true, false, "isa(",                                           \
    "isa() with two arguments raises E_TYPE for a list of parents")                                \
  X(int, bare_object_bytes, 88, 144, 160, "object_bytes(",                                         \
    "what object_bytes() counts for an object apart from its name, properties and verbs")
// clang-format on
