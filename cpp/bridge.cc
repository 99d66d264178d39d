#include "presume/cpp/bridge.h"

#include <signal.h>
#include <unistd.h>

#include <cerrno>
#include <sstream>
#include <string>
#include <vector>

#include <spot/misc/version.hh>
#include <spot/tl/parse.hh>
#include <spot/twaalgos/hoa.hh>
#include <spot/twaalgos/synthesis.hh>

#include "presume/cpp/buddy.h"

namespace presume {

static struct sigaction earlier_handler;

// Whether this thread is inside Spot.
static thread_local volatile sig_atomic_t is_in_spot = false;

// While one of these lives, `errno` tells of Spot's calls alone. Otherwise it may be left over from
// an allocation that failed long ago and did no harm.
struct InSpot {
  InSpot() {
    errno = 0;
    is_in_spot = true;
  }
  ~InSpot() { is_in_spot = false; }
};

// Returning repeats the fault, which then meets the earlier handler.
static void on_fault(int) {
  static const char words[] = "Spot ran out of memory\n";
  if (is_in_spot && errno == ENOMEM) (void)!write(STDERR_FILENO, words, sizeof words - 1);
  sigaction(SIGSEGV, &earlier_handler, nullptr);
}

void explain_crashes_without_memory() {
  struct sigaction handler = {};
  handler.sa_handler = on_fault;
  handler.sa_flags = SA_ONSTACK;
  sigaction(SIGSEGV, &handler, &earlier_handler);
}

rust::String spot_version() { return spot::version(); }

rust::String ltl_to_hoa(rust::Str formula, rust::Slice<const rust::String> signals) {
  const InSpot in_spot;
  reset_bdds();
  // With every signal an output, Spot's game is its automaton with each edge cut in two.
  std::vector<std::string> outputs;
  for (const rust::String& signal : signals) outputs.emplace_back(std::string(signal));
  const std::string text(formula);

  const auto automaton =
      spot::unsplit_2step(spot::ltl_to_game(spot::parse_formula(text), outputs));

  std::ostringstream hoa;
  spot::print_hoa(hoa, automaton, nullptr);
  return hoa.str();
}

}  // namespace presume
