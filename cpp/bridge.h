// What Rust calls in Spot. Only text crosses: no Spot object outlives a call.
#pragma once

#include "rust/cxx.h"

namespace presume {

rust::String spot_version();

// A deterministic parity automaton for `formula`, in HOA. `signals` names all its propositions.
// Not thread-safe. Throws what Spot throws.
rust::String ltl_to_hoa(rust::Str formula, rust::Slice<const rust::String> signals);

// Spot can crash while it unwinds from a failed allocation. After this call, such a crash says on
// standard error that memory ran out. It sets a handler for the whole process.
void explain_crashes_without_memory();

}  // namespace presume
