// The spottl wheel has Spot 2.13's libraries but no headers. These are the exported
// functions that the bridge calls, over incomplete types, so that no layout is assumed.
#pragma once

#include <iosfwd>
#include <memory>
#include <string>
#include <vector>

extern "C" {
int bdd_isrunning();
int bdd_init(int nodes, int cache);
int bdd_setcacheratio(int ratio);
int bdd_setvarnum(int count);
int bdd_setmaxincrease(int nodes);
struct s_bddGbcStat;
using bddgbchandler = void (*)(int, s_bddGbcStat*);
bddgbchandler bdd_gbc_hook(bddgbchandler handler);
}

namespace spot {

class twa;
class twa_graph;

const char* version();
std::shared_ptr<twa_graph> ltl_to_game(const std::string& formula,
                                       const std::vector<std::string>& outputs);
std::shared_ptr<twa_graph> unsplit_2step(const std::shared_ptr<const twa_graph>& game);
std::ostream& print_hoa(std::ostream& out, const std::shared_ptr<const twa>& automaton,
                        const char* options);

}  // namespace spot
