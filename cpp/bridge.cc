#include "presume/cpp/bridge.h"

#include <signal.h>
#include <unistd.h>

#include <cerrno>
#include <sstream>
#include <string>
#include <vector>

#ifdef PRESUME_SPOT_WHEEL
#include "presume/cpp/spot_wheel.h"
#else
#include <bddx.h>
#include <spot/misc/version.hh>
#include <spot/tl/parse.hh>
#include <spot/twaalgos/hoa.hh>
#include <spot/twaalgos/synthesis.hh>
#endif

namespace presume {

// Spot would start its BDD library with half a million nodes, and clearing those takes longer than
// translating most specifications. Spot accepts a library that is running already, and it grows.
static void start_bdds_small() {
  if (bdd_isrunning()) return;
  bdd_init(1 << 14, 2);
  bdd_setcacheratio(8);
  bdd_setvarnum(2);
  bdd_setmaxincrease(1 << 20);
  bdd_gbc_hook(nullptr);
}

static struct sigaction earlier_handler;

// Returning repeats the fault, which then meets the earlier handler.
static void on_fault(int) {
  static const char words[] = "Spot ran out of memory\n";
  if (errno == ENOMEM) (void)!write(STDERR_FILENO, words, sizeof words - 1);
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
  start_bdds_small();
  // With every signal an output, Spot's game is its automaton with each edge cut in two.
  std::vector<std::string> outputs;
  for (const rust::String& signal : signals) outputs.emplace_back(std::string(signal));
  const std::string text(formula);

#ifdef PRESUME_SPOT_WHEEL
  const auto graph = spot::unsplit_2step(spot::ltl_to_game(text, outputs));
  // twa is the first base of twa_graph, so both live at one address.
  const std::shared_ptr<const spot::twa> automaton(
      graph, reinterpret_cast<const spot::twa*>(graph.get()));
#else
  const auto automaton =
      spot::unsplit_2step(spot::ltl_to_game(spot::parse_formula(text), outputs));
#endif

  std::ostringstream hoa;
  spot::print_hoa(hoa, automaton, nullptr);
  return hoa.str();
}

}  // namespace presume
