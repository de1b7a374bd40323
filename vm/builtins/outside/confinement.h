// Keeps the paths that MOO code names inside the operator's folders.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mood {

// Gives the path of `name` under `folder`, which need not exist. A leading slash in the name stands
// for the folder itself. Gives nothing if the name starts with `..`, contains `/.` or a NUL, is too
// long, or leads outside the folder through a symbolic link.
std::optional<std::string> path_within(std::string_view folder, std::string_view name);

// Gives the folder's path with a slash at its end. Every path from path_within() starts with this.
std::string folder_prefix(std::string_view folder);

}  // namespace mood
