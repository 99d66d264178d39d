// The wheel's libraries call two entry points that glibc no longer offers to new programs.
#include <cmath>

extern "C" double __exp2_finite(double x) { return std::exp2(x); }
extern "C" double __log2_finite(double x) { return std::log2(x); }
