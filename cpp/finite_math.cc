// conda-forge's Spot calls four entry points that glibc no longer offers to new programs.
#include <cmath>

extern "C" double __exp2_finite(double x) { return std::exp2(x); }
extern "C" double __log_finite(double x) { return std::log(x); }
extern "C" double __log2_finite(double x) { return std::log2(x); }
extern "C" double __log10_finite(double x) { return std::log10(x); }
