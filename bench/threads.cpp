// The default monitor on two threads.
#include <omp.h>

#include "monitor_contender.hpp"
#include "rangeguard/core/openmp.hpp"

namespace rangeguard::bench {

Contender* make_contender(const char* kind, const Work& work) {
  if (std::string(kind) != "wall") return nullptr;
  omp_set_num_threads(2);
  return new MonitorContender<OpenMp>(work, Options(), Stopwatch::wall);
}

}  // namespace rangeguard::bench
