// bench_race: the program behind bench/run. It prints each flight's records as one line of JSON.
#include <iostream>
#include <stdexcept>

#include "race/race.hpp"

namespace rangeguard::bench {
namespace {

constexpr const char* usage =
    "Usage: bench_race swarm|rigged|still NEIGHBOURS FLIGHTS TURN EPOCHS MODULE:KIND:ROBOTS...\n"
    "TURN is in epochs. EPOCHS 0 means the usual flight of the first entry.";

std::size_t whole_number(const std::string& word, std::size_t least) {
  if (word.empty() || word.size() > 8 || word.find_first_not_of("0123456789") != std::string::npos ||
      std::stoul(word) < least) {
    throw std::invalid_argument("'" + word + "' is not a whole number from " + std::to_string(least));
  }
  return std::stoul(word);
}

Entry parse_entry(const std::string& word, Work work) {
  const std::size_t first = word.find(':');
  const std::size_t last = word.rfind(':');
  if (first == last) throw std::invalid_argument("'" + word + "' is not MODULE:KIND:ROBOTS");
  work.robots = whole_number(word.substr(last + 1), work.neighbours + 1);
  return {word.substr(0, first), word.substr(first + 1, last - first - 1), work};
}

void print(const std::vector<Record>& records) {
  std::cout.precision(12);
  for (const Record& record : records) {
    std::cout << (&record == records.data() ? "[{" : ",{");
    for (const auto& [name, value] : record.figures) std::cout << '"' << name << "\":" << value << ',';
    std::cout << "\"seconds\":[";
    for (std::size_t k = 0; k < record.seconds.size(); ++k)
      std::cout << (k > 0 ? "," : "") << record.seconds[k];
    std::cout << "]}";
  }
  std::cout << "]\n";
}

void run(const std::vector<std::string>& words) {
  if (words.size() < 6 || (words[0] != "swarm" && words[0] != "rigged" && words[0] != "still")) {
    throw std::invalid_argument(usage);
  }
  const Work work{0, whole_number(words[1], 1), words[0] == "rigged"};
  std::vector<Entry> entries;
  for (std::size_t i = 5; i < words.size(); ++i) entries.push_back(parse_entry(words[i], work));
  Schedule schedule{whole_number(words[4], 0), whole_number(words[3], 1), words[0] == "still"};
  if (schedule.epochs == 0) schedule.epochs = flight_epochs(entries[0].work.robots);
  for (std::size_t flights = whole_number(words[2], 1); flights > 0; --flights)
    print(race(entries, schedule));
}

}  // namespace
}  // namespace rangeguard::bench

int main(int argc, char** argv) {
  try {
    rangeguard::bench::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
