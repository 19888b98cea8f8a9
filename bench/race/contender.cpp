#include "race/contender.hpp"

#include <dlfcn.h>

#include <stdexcept>

namespace rangeguard::bench {

std::unique_ptr<Contender> load_contender(const std::string& module, const std::string& kind,
                                          const Work& work) {
  // Local, so that no module's copy of an inline function stands in for another's. It stays loaded to the
  // end.
  const std::string path = RANGEGUARD_MODULE_DIR "/" + module + ".so";
  void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* const symbol = library != nullptr ? dlsym(library, "make_contender") : nullptr;
  if (symbol == nullptr) throw std::runtime_error(dlerror());
  std::unique_ptr<Contender> contender(
      reinterpret_cast<decltype(&make_contender)>(symbol)(kind.c_str(), work));
  if (!contender) throw std::runtime_error(module + " has no contender called " + kind);
  return contender;
}

}  // namespace rangeguard::bench
