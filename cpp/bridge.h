// What Rust calls in Spot. Only text crosses: no Spot object outlives a call.
#pragma once

#include "rust/cxx.h"

namespace presume {

rust::String spot_version();

// A deterministic parity automaton for `formula`, in HOA. `signals` names all its propositions.
// Not thread-safe. Throws what Spot throws.
rust::String ltl_to_hoa(rust::Str formula, rust::Slice<const rust::String> signals);

}  // namespace presume
