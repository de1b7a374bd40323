// Rows of the table in differences.h.
#pragma once

// clang-format off
#define MOOD_LANGUAGE_ROWS(X)
// clang-format on
