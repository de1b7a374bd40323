# Writes OUTPUT, which defines source_origin() for the checkout in FOLDER. An OUTPUT that is already
# right is left alone, so that nothing is built again.

# Sets `answer` to what git prints, or to nothing if it fails. An unpacked archive has no .git, and
# git is not asked then, because it would describe any other repository that the folder lies in.
function(ask_git answer)
  set(status 1)
  if(EXISTS ${FOLDER}/.git)
    execute_process(COMMAND git --no-optional-locks ${ARGN} WORKING_DIRECTORY ${FOLDER}
      RESULT_VARIABLE status OUTPUT_VARIABLE text OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  endif()
  if(NOT status EQUAL 0)
    set(text "")
  endif()
  set(${answer} "${text}" PARENT_SCOPE)
endfunction()

ask_git(git_version --version)
ask_git(commit rev-parse HEAD)
ask_git(branch symbolic-ref --short HEAD)
ask_git(changes status --porcelain --untracked-files=no)
string(REPLACE "git version " "" git_version "${git_version}")
if(NOT commit STREQUAL "" AND NOT changes STREQUAL "")
  string(APPEND commit "-dirty")
endif()

file(CONFIGURE OUTPUT ${OUTPUT} @ONLY ESCAPE_QUOTES CONTENT [[
#include "server/process/version.h"

mood::SourceOrigin mood::source_origin() {
  return {"@git_version@", "@commit@", "@branch@"};
}
]])
