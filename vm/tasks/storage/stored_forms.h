// Converts the scheduler's state to and from the values that a store keeps. Later releases must
// still be able to read these forms.
#pragma once

#include "db/loading/stored_task.h"
#include "vm/tasks/state/task.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/scopes.h"

namespace mood {

class Thawer;

// The task must not be running.
StoredTask stored_form(const Task& task, const Timeline& timeline);
Value stored_form(const Channel& channel, const Timeline& timeline);
Value stored_form(const Scope& scope, const Timeline& timeline);

// These throw ThawError if the form is damaged. read_task() does not put the task in any queue.
std::unique_ptr<Task> read_task(const StoredTask& stored, Thawer& thawer, const Timeline& timeline);
Channel read_channel(Int id, const Value& form, const Timeline& timeline);
Scope read_scope(Int id, const Value& form, const Timeline& timeline);

}  // namespace mood
