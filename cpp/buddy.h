// The state of BuDDy, Spot's BDD library, which is global and outlives each call.
//
// Spot breaks ties by the numbers of BDD nodes. So that an automaton depends on its formula alone,
// and not on what other threads translated before, every call starts from the same table of nodes.
#pragma once

#include <algorithm>

#include <bddx.h>

#ifdef PRESUME_STATIC_SPOT
// The number of variables. Only the static library lets a program reach it.
extern "C" int bddvarnum;
#endif

namespace presume {

// Spot would start with half a million nodes, and clearing those takes longer than translating most
// formulas. Both numbers grow as needed.
constexpr int FIRST_NODES = 1 << 14;
constexpr int FIRST_VARIABLES = 128;

inline void start_bdds() {
  bdd_init(FIRST_NODES, 2);
  bdd_setcacheratio(8);
  bdd_setvarnum(FIRST_VARIABLES);
  bdd_setmaxincrease(1 << 20);
  bdd_gbc_hook(nullptr);
}

#ifdef PRESUME_STATIC_SPOT
// `bdd_done` frees the buffer of `bdd_support` but not the record of its size, so the next call
// would crash. It makes a new buffer only if there are more variables than ever before.
inline void restart_bdds() {
  static int most_variables = 0;
  most_variables = std::max(most_variables, bdd_varnum()) + 1;
  bdd_done();
  start_bdds();
  bddvarnum = most_variables;
  bdd_support(bdd_ithvar(0));
  bddvarnum = FIRST_VARIABLES;
  bdd_gbc();
}
#else
// A shared Spot cannot be restarted, and the program may be using it for something else.
inline void restart_bdds() {}
#endif

inline void reset_bdds() {
  if (!bdd_isrunning()) start_bdds();
  bdd_gbc();
  // After a large translation the table has grown, or has nodes that were used so often that BuDDy
  // stopped counting and never frees them.
  static const int first_size = bdd_getallocnum();
  if (bdd_getallocnum() != first_size || bdd_getnodenum() != 2 + 2 * FIRST_VARIABLES) {
    restart_bdds();
  }
}

}  // namespace presume
