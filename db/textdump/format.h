// The numbers and fixed phrases of LambdaMOO's and ToastStunt's database format.
#pragma once

#include <cstddef>
#include <string_view>

#include "db/value/value.h"

namespace mood::textdump {

// The first format to have each feature.
constexpr int kFrameVersionsFormat = 3;
constexpr int kTailCallsFormat = 4;
constexpr int kListedLinksFormat = 5;
constexpr int kTaskLocalFormat = 6;
constexpr int kMapsFormat = 7;
constexpr int kInterruptsFormat = 10;
constexpr int kAnyThisFormat = 11;
constexpr int kIteratorsFormat = 12;
constexpr int kAnonymousFormat = 13;
constexpr int kLastMoveFormat = 15;
constexpr int kThreadsFormat = 16;
constexpr int kCurrentFormat = 17;

constexpr std::string_view kHeaderStart = "** LambdaMOO Database, Format Version ";
constexpr std::string_view kHeaderEnd = " **";

// The variables that every frame has take the first slots, starting with this one.
constexpr std::size_t kPredefinedVariables = 24;
constexpr std::string_view kFirstVariable = "NUM";

// Type numbers that no MOO value has.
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
