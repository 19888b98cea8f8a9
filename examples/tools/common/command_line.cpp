#include "common/command_line.hpp"

#include <CLI/CLI.hpp>
#include <cstdlib>
#include <iostream>
#include <type_traits>

#include "common/text.hpp"

namespace rangeguard::tools {

Flag Flag::required() const {
  return Flag(option_->required());
}

Flag Flag::within(double low, double high) const {
  return Flag(option_->check([low, high](const std::string& text) -> std::string {
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    if (!text.empty() && *end == '\0' && value >= low && value <= high) return "";
    return quote(text) + " is not a number from " + brief(low) + " to " + brief(high);
  }));
}

Flag Flag::one_of(const std::vector<std::string>& words) const {
  return Flag(option_->check([words](const std::string& text) -> std::string {
    if (std::find(words.begin(), words.end(), text) != words.end()) return "";
    return quote(text) + " is not one of " + listed(words, words.size());
  }));
}

Flag Flag::needs(Flag other) const {
  return Flag(option_->needs(other.option_));
}

Flag Flag::excludes(Flag other) const {
  return Flag(option_->excludes(other.option_));
}

CommandLine::CommandLine(const std::string& program, const std::string& description)
    : app_(std::make_unique<CLI::App>(description, program)) {
  app_->set_version_flag("--version", program + " " RANGEGUARD_VERSION);
  app_->get_formatter()->column_width(34);
}

CommandLine::~CommandLine() = default;

void CommandLine::section(const std::string& heading) {
  app_->option_defaults()->group(heading);
}

void CommandLine::footer(const std::string& text) {
  app_->footer(text);
}

template <class T>
Flag CommandLine::option(const std::string& name, T& value, const std::string& placeholder,
                         const std::string& help) {
  CLI::Option* option = app_->add_option(name, value, help)->type_name(placeholder);
  if constexpr (!std::is_same_v<T, std::vector<std::string>>) option->capture_default_str();
  if (option->get_default_str() == "nan") option->default_str("");  // it has no default
  return Flag(option);
}

template Flag CommandLine::option(const std::string&, std::string&, const std::string&, const std::string&);
template Flag CommandLine::option(const std::string&, std::vector<std::string>&, const std::string&,
                                  const std::string&);
template Flag CommandLine::option(const std::string&, double&, const std::string&, const std::string&);
template Flag CommandLine::option(const std::string&, int&, const std::string&, const std::string&);
template Flag CommandLine::option(const std::string&, std::uint64_t&, const std::string&, const std::string&);

Flag CommandLine::flag(const std::string& name, bool& value, const std::string& help) {
  return Flag(app_->add_flag(name, value, help));
}

bool CommandLine::given(const std::string& name) const {
  return app_->count(name) > 0;
}

int CommandLine::run(int argc, const char* const* argv, const std::function<int()>& body) {
  try {
    app_->parse(argc, argv);
    return body();
  } catch (const CLI::Success& help_or_version) {
    return app_->exit(help_or_version);
  } catch (const CLI::ParseError& error) {
    std::cerr << app_->get_name() << ": " << error.what() << "\nRun with --help for the flags.\n";
  } catch (const std::exception& error) {
    std::cerr << app_->get_name() << ": " << error.what() << '\n';
  }
  return exit_bad_input;
}

}  // namespace rangeguard::tools
