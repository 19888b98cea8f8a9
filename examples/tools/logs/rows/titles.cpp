#include "logs/rows/titles.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "logs/rows/values.hpp"

namespace rangeguard::tools {
namespace {

std::string_view without_prefix(std::string_view text, std::string_view prefix) {
  return lower_case(text.substr(0, prefix.size())) == prefix ? text.substr(prefix.size()) : text;
}

Candidate candidate_at(const std::string& path, std::size_t field, std::string_view prefix) {
  const std::size_t array = path.find("[].");
  const std::size_t start = array == std::string::npos ? 0 : array + 3;
  return {path, path.substr(0, start), Title(without_prefix(path.substr(start), prefix)), {field}};
}

/// An x stands between a matrix's row and column, so that "[1;4]" is not taken for "[14]".
std::string letters_and_indices(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  std::string marked;
  for (std::size_t i = 0; i < text.size(); ++i) {
    marked += text[i];
    if (digits.find(text[i]) == std::string_view::npos) continue;
    const std::size_t next = std::min(text.find_first_not_of(";,_][ ", i + 1), text.size());
    if (next > i + 1 && next < text.size() && digits.find(text[next]) != std::string_view::npos)
      marked += 'x';
  }
  return letters_of(marked);
}

bool is_numbered(const std::string& letters, const std::string& before, const std::string& after) {
  if (letters.size() <= before.size() + after.size()) return false;
  const std::size_t end = letters.size() - after.size();
  return letters.compare(0, before.size(), before) == 0 && letters.compare(end, after.size(), after) == 0 &&
         letters.find_first_not_of("0123456789", before.size()) >= end;
}

}  // namespace

std::string letters_of(std::string_view text) {
  std::string letters = lower_case(text);
  const auto is_mark = [](char letter) {
    return static_cast<unsigned char>(letter) < 0x80 && (letter < 'a' || letter > 'z') &&
           (letter < '0' || letter > '9');
  };
  letters.erase(std::remove_if(letters.begin(), letters.end(), is_mark), letters.end());
  return letters;
}

Title::Title(std::string_view text) : whole_(letters_and_indices(text)) {
  std::size_t split = text.find_first_of("[(");
  // What stands in "q[0]", "ranges[]" or "covariance[1;1]" is no unit.
  bracketed_ = split != std::string_view::npos &&
               text.find_first_not_of("0123456789;,", split + 1) != text.find(']', split);
  if (!bracketed_) {
    if (text.size() > 2 && text.substr(text.size() - 2) == "[]") text.remove_suffix(2);
    split = text.find_last_of(" _-/.") + 1;
    for (std::size_t i = std::max<std::size_t>(split, 1); i < text.size(); ++i) {
      if (text[i - 1] >= 'a' && text[i] >= 'A' && text[i] <= 'Z') split = i;
    }
  }
  start_ = letters_of(text.substr(0, split));
  end_ = letters_of(text.substr(split));
}

bool Title::has_unit(Quantity quantity) const {
  return bracketed_ || (quantity != Quantity::none && !start_.empty() && find_unit(quantity, end_));
}

std::optional<std::size_t> take_element(std::string& path) {
  const std::size_t open = path.find('[');
  if (open == std::string::npos) return std::nullopt;
  std::size_t element = 0;
  const auto [end, error] = std::from_chars(path.data() + open + 1, path.data() + path.size(), element);
  if (error != std::errc() || *end != ']') return std::nullopt;
  path.erase(open + 1, static_cast<std::size_t>(end - path.data()) - open - 1);
  return element;
}

std::vector<Candidate> candidates_in(const Shape& shape, std::string_view prefix) {
  std::vector<Candidate> candidates;
  std::map<std::string, std::size_t> arrays;
  for (std::size_t field = 0; field < shape.fields.size(); ++field) {
    std::string path = shape.fields[field];
    const bool is_number = path.find_first_not_of("0123456789+-.,") == std::string::npos;
    if (is_number || path.find("[]") != path.rfind("[]")) continue;
    candidates.push_back(candidate_at(path, field, prefix));
    if (candidates.back().repeats() || !take_element(path)) continue;
    const auto [array, is_new] = arrays.emplace(path, candidates.size());
    if (is_new) {
      candidates.push_back(candidate_at(path, field, prefix));
    } else {
      candidates[array->second].fields.push_back(field);
    }
  }
  return candidates;
}

std::vector<std::size_t> fields_at(const Shape& shape, std::string_view path, std::string_view prefix) {
  const auto exact = std::find(shape.fields.begin(), shape.fields.end(), path);
  if (exact != shape.fields.end()) return {static_cast<std::size_t>(exact - shape.fields.begin())};
  path = without_prefix(path, prefix);
  const std::size_t gap = std::min(path.find("[]"), path.size());
  const std::string before = letters_of(path.substr(0, gap));
  const std::string after = letters_of(path.substr(gap));
  std::vector<std::size_t> fields;
  for (std::size_t field = 0; field < shape.fields.size(); ++field) {
    if (shape.fields[field].find("[]") != std::string::npos) continue;
    const std::string letters = letters_of(without_prefix(shape.fields[field], prefix));
    if (gap == path.size() ? letters == before : is_numbered(letters, before, after)) fields.push_back(field);
  }
  if (gap == path.size() && fields.size() > 1) fields.clear();
  return fields;
}

}  // namespace rangeguard::tools
