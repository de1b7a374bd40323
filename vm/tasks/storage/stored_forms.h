// Converts the scheduler's state to and from the values that a store keeps. Later releases must
// still be able to read these forms.
#pragma once

#include "db/loading/stored_task.h"
#include "vm/tasks/state/task.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/scopes.h"

namespace mood {

// Counting on from a higher id could overflow.
constexpr Int kHighestRecordId = INT64_MAX / 2;

class Thawer;

// What the record of a part says: whose part it is, and for an outcome its place in the scope.
struct StoredMessage {
  Int channel = 0;
  Value value;
};
struct StoredOutcome {
  Int scope = 0;
  Int place = 0;
  TaskOutcome outcome;
};

// The task must not be running. This updates its RareExtras::kept_form.
StoredTask stored_form(const Task& task, const Timeline& timeline);
// These two leave out the messages and the outcomes, which have records of their own.
Value stored_form(const Channel& channel, const Timeline& timeline);
Value stored_form(const ChannelIds& ids);
// Notes in `ids` the ids that the form says were issued.
void read_channel_ids(const Value& form, ChannelIds& ids);

Value stored_form(const Scope& scope, const Timeline& timeline);
Value stored_form(const StoredMessage& message);
Value stored_form(const StoredOutcome& outcome);

// These throw ThawError if the form is damaged. read_task() does not put the task in any queue.
std::unique_ptr<Task> read_task(const StoredTask& stored, Thawer& thawer, const Timeline& timeline);
Channel read_channel(Int id, const Value& form, const Timeline& timeline);
Scope read_scope(Int id, const Value& form, const Timeline& timeline);
StoredMessage read_message(const Value& form);
StoredOutcome read_scope_outcome(const Value& form);

}  // namespace mood
