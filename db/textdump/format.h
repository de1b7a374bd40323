// The numbers and fixed phrases of the database format of LambdaMOO and its descendants.
//
// A *textdump*, or *dump*, is a whole world as one text file, mostly with one number or string on
// each line. A value is its type's number and then its contents. The first line gives the *format*,
// a version number that decides which fields there are and in what order. This folder reads every
// format up to 17 (reader.h), and writes LambdaMOO's 4, Stunt's 13 and ToastStunt's 17 (writer.h).
// line_reader.h takes the lines, and there are readers or writers for values, objects and tasks in
// files of their own. The older formats cannot hold every world: an *obstacle* (obstacles.h) is
// something in a world that does not fit one.
//
// An object is first read into a *record* (object_record.h). A dump gives each link from both ends,
// as parents and children or as location and contents, so validation.h checks that the records
// agree before they become a world. A dump also gives an object a slot for every property that it
// has, inherited or not, identified only by position (see db/loading/dense_layout.h).
//
// ToastStunt checks very little as it reads. What it loads is loaded here too, with a warning for
// each oddity (and see property_repairs.h), unless loading would mean guessing at what was meant.
//
// *Classic* means as LambdaMOO and ToastStunt do it. A classic task (classic_task.h) says where
// each frame is by a program counter and a stack, which refer to those servers' bytecode. Their
// compiler puts a verb's main code in the *main vector* and the body of each `fork` in a numbered
// *fork vector*. This folder only carries those numbers; vm/classic/ interprets them.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string_view>

#include "db/value/value.h"

namespace mood::textdump {

// The first format to have each feature.
constexpr int kFrameVersionsFormat = 3;  // Each frame gives its language version.
constexpr int kFloatsFormat = 3;
constexpr int kTailCallsFormat = 4;    // No frame records a return into a protected builtin.
constexpr int kListedLinksFormat = 5;  // Children and contents are lists, and not chains.
constexpr int kTaskLocalFormat = 6;    // A waiting task has task-local storage.
constexpr int kMapsFormat = 7;
constexpr int kFileErrorFormat = 8;
constexpr int kExecErrorFormat = 9;
constexpr int kInterruptsFormat = 10;    // There is a section of interrupted tasks, and E_INTRPT.
constexpr int kAnyThisFormat = 11;       // A frame's `this` may be any value.
constexpr int kIteratorsFormat = 12;     // And `for value, key in (...)`.
constexpr int kAnonymousFormat = 13;     // Anonymous objects; also, tasks come before objects.
constexpr int kBitOperatorsFormat = 13;  // And `^` as an index.
constexpr int kWaifsFormat = 14;
constexpr int kLastMoveFormat = 15;
constexpr int kThreadsFormat = 16;  // Each frame has its `threaded` flag.
constexpr int kBooleansFormat = 17;

// The formats that mood writes.
constexpr int kLambdaMooFormat = 4;
constexpr int kStuntFormat = 13;
constexpr int kCurrentFormat = 17;

constexpr std::string_view kHeaderStart = "** LambdaMOO Database, Format Version ";
constexpr std::string_view kHeaderEnd = " **";

// The predefined variables, which every frame has, come first among its variables. These are how
// many there are and the name of the first.
constexpr std::size_t kPredefinedVariables = 24;
constexpr std::string_view kFirstVariable = "NUM";

// An older format has only the first few predefined variables. To its server, the names of the rest
// are ordinary ones.
constexpr std::size_t predefined_variables_in(int format) {
  std::size_t count = kPredefinedVariables;
  // For INT, FLOAT, MAP, ANON, WAIF, BOOL, true and false.
  for (const int first : {kFloatsFormat, kFloatsFormat, kMapsFormat, kAnonymousFormat, kWaifsFormat,
                          kBooleansFormat, kBooleansFormat, kBooleansFormat}) {
    count -= format < first ? 1 : 0;
  }
  return count;
}

// Type numbers that a dump may have but no MOO value does. The markers are for StackSlot, and an
// iterator is a place in a map.
constexpr Int kCatchMarkerType = 7;
constexpr Int kFinallyMarkerType = 8;
constexpr Int kIteratorType = 11;

// A verb's permissions share one number with its argument specifiers.
constexpr unsigned kVerbPermsMask = 0xF;
constexpr unsigned kDirectShift = 4;
constexpr unsigned kIndirectShift = 6;
constexpr unsigned kSpecifierMask = 3;

// Reading and writing report their progress once in this many items.
constexpr std::size_t kDumpProgressInterval = 1000;

}  // namespace mood::textdump
