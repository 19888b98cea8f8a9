// The least that a C++ program does to judge a log, for compare.py: it keeps no verdict, and only counts.
// Usage: plain_loop POSITIONS RANGES, each a file of doubles in order of time.
#include <array>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <rangeguard/monitor.hpp>
#include <vector>

namespace {

template <std::size_t Width>
std::vector<std::array<double, Width>> read_rows(const char* path) {
  std::vector<std::array<double, Width>> rows;
  std::ifstream file(path, std::ios::binary);
  for (std::array<double, Width> row{}; file.read(reinterpret_cast<char*>(row.data()), sizeof row);)
    rows.push_back(row);
  return rows;
}

}  // namespace

int main(int count, char** arguments) {
  using rangeguard::RobotId;
  if (count != 3) return 2;
  const auto positions = read_rows<5>(arguments[1]);
  const auto ranges = read_rows<4>(arguments[2]);

  const std::clock_t start = std::clock();
  rangeguard::Monitor<3> monitor;
  long healthy = 0;
  auto range = ranges.begin();
  for (auto position = positions.begin(); position != positions.end();) {
    const double time = (*position)[0];
    for (; position != positions.end() && (*position)[0] == time; ++position)
      monitor.add_position(time, RobotId((*position)[1]), Eigen::Vector3d(&(*position)[2]));
    for (; range != ranges.end() && (*range)[0] == time; ++range)
      monitor.add_range(time, RobotId((*range)[1]), RobotId((*range)[2]), (*range)[3]);
    for (const auto& robot : monitor.update(time).robots)
      healthy += robot.status == rangeguard::Status::healthy;
  }
  std::printf("%f %ld\n", double(std::clock() - start) / CLOCKS_PER_SEC, healthy);
}
