#include "logs/csv/csv_table.hpp"

#include "logs/csv/matched_reader.hpp"
#include "logs/csv/records.hpp"

namespace rangeguard::tools {
namespace {

class CsvReader : public MatchedReader {
 public:
  CsvReader(const ByteSource& bytes, const std::string& name, const MatchOptions& options,
            LogRemarks& remarks)
      : MatchedReader(name, remarks),
        options_(options),
        records_(bytes, name, options, remarks),
        matcher_(records_.header().layout, options),
        columns_(columns_in(matcher_.layout())) {
    if (records_.header().is_wide()) records_.fail("a table of topics gives only positions and ranges");
    pass_warnings(matcher_);
  }

 private:
  bool read_row() override {
    if (!records_.next()) return false;
    fill_row(records_.cells(), columns_, row_);
    if (matcher_.match(row_)) {
      take(matcher_, records_.line());
    } else if (records_.adopt_repeated_header()) {
      matcher_ = Matcher(records_.header().layout, options_);
      columns_ = columns_in(matcher_.layout());
    } else if (!records_.is_first_row() || !matcher_.take_units()) {
      records_.reject(matcher_.problem());
    }
    return true;
  }

  MatchOptions options_;
  Records records_;
  Matcher matcher_;
  std::vector<std::size_t> columns_;
  Row row_;
};

}  // namespace

Table csv_table(const ByteSource& bytes, const std::string& name, const MatchOptions& options) {
  const bool is_rig = options.subject > Subject::attitude;
  return {is_rig ? SampleKind::position : static_cast<SampleKind>(options.subject), name, "line",
          [=](LogRemarks& remarks) { return std::make_unique<CsvReader>(bytes, name, options, remarks); }};
}

}  // namespace rangeguard::tools
