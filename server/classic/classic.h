// The classic form, `mood [flags] in.db out.db [port]`, which stands in for an older `moo`.
//
// The *classic form* is the way of running mood that suits a start script written for ToastStunt.
// It takes ToastStunt's flags and defaults, and LambdaMOO's and Stunt's flags too
// (classic_options.h). It reads the world from in.db, and writes it to out.db at each checkpoint
// and at shutdown. Both files are *textdumps*, or dumps for short: the text format in which those
// servers save a whole world.
//
// Underneath is the same Daemon as in `mood serve`, running on a store at out.db.sqlite. So after a
// crash the store is newer than any dump, and at each start store_choice.h decides whether to carry
// on from the store or to import in.db. Start scripts usually rename out.db to in.db, so the store
// recognises a dump by its *digest*, a hash of its contents (dump_digest.h), and not by its name.
// dump_archive.h writes the dumps and records their digests in the store's notes. emergency.h is
// the wizard's prompt that the -e flag opens.
#pragma once

namespace mood {

// Runs the classic form and returns the exit status. Throws if the server cannot start, or cannot
// save the world when it stops.
int run_classic(int argc, char** argv);

}  // namespace mood
