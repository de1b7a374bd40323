// Random changes of every kind to a rig's world and tasks.
#pragma once

#include <random>
#include <string>

#include "tests/db/store/rig.h"

namespace mood::store_test {

// Makes a few changes, and commits them or rolls them back.
void run_transaction(const Rig& rig, std::mt19937& random);
// Frees the waifs and anonymous objects that nothing refers to.
void finalize_garbage(const Rig& rig);

// The world with its tasks and channels.
std::string describe_all(const Rig& rig);
// Fails the test, and shows where they first differ, unless the two are equal.
void require_same(const std::string& before, const std::string& after);

}  // namespace mood::store_test
