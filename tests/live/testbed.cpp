#include "live/testbed.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <sstream>
#include <stdexcept>

#include "live/dds/message.hpp"
#include "live/node/process.hpp"

namespace rangeguard::testing {
namespace {

/// A socket of `type` on which `attach` (bind or connect) succeeded for a port of 127.0.0.1, or -1.
int loopback_socket(int type, std::uint32_t port, int (*attach)(int, const sockaddr*, socklen_t)) {
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_port = htons(static_cast<std::uint16_t>(port));
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  const int descriptor = socket(AF_INET, type | SOCK_CLOEXEC, 0);
  if (attach(descriptor, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) return descriptor;
  close(descriptor);
  return -1;
}

/// Holds a domain's first port, which only multicast uses, if all of its ports are free.
int claim_domain(std::uint32_t domain) {
  const std::uint32_t first = 7400 + 250 * domain;
  const int claim = loopback_socket(SOCK_DGRAM, first, bind);
  for (std::uint32_t port = first + 1; claim >= 0 && port < first + 250; ++port) {
    if (close(loopback_socket(SOCK_DGRAM, port, bind)) != 0) {
      close(claim);
      return -1;
    }
  }
  return claim;
}

}  // namespace

bool eventually(const std::function<bool()>& condition) {
  const double deadline = tools::steady_seconds() + 60;
  while (!condition()) {
    if (tools::steady_seconds() > deadline) return false;
    tools::sleep_seconds(0.01);
  }
  return true;
}

std::vector<Words> csv_rows(const std::string& text) {
  std::vector<Words> rows;
  std::istringstream lines(text);
  std::string line;
  std::getline(lines, line);
  while (std::getline(lines, line) && !lines.eof()) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}

std::string http_get(int port, const std::string& path, const std::string& host) {
  const int connection = loopback_socket(SOCK_STREAM, static_cast<std::uint32_t>(port), connect);
  const std::string request = "GET " + path + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
  send(connection, request.data(), request.size(), MSG_NOSIGNAL);
  std::string response;
  std::array<char, 4096> buffer{};
  for (ssize_t size = 0; (size = recv(connection, buffer.data(), buffer.size(), 0)) > 0;) {
    response.append(buffer.data(), static_cast<std::size_t>(size));
  }
  close(connection);
  return response;
}

Child::Child(const Words& command, const tools::Scratch& folder, std::string stem)
    : folder_(folder), stem_(std::move(stem)) {
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  const int out = open(folder.path(stem_ + ".out").c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
  const int err = open(folder.path(stem_ + ".err").c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
  id_ = fork();
  if (id_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    execvp(arguments[0], arguments.data());
    _exit(127);
  }
  close(out);
  close(err);
  if (id_ < 0) throw std::runtime_error("cannot start " + command[0]);
}

Child::~Child() {
  stop(SIGKILL);
}

int Child::wait() {
  eventually([this] {
    int status = 0;
    if (!status_ && waitpid(id_, &status, WNOHANG) == id_) {
      status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return status_.has_value();
  });
  return status_.value_or(-1);
}

int Child::stop(int signal) {
  if (!status_) kill(id_, signal);
  return wait();
}

int number_after(const Child& program, const std::string& lead) {
  if (!eventually([&] { return program.said(lead); })) return 0;
  const std::string said = program.err();
  return std::stoi(said.substr(said.find(lead) + lead.size()));
}

void write_all(const tools::Scratch& folder, const std::map<std::string, std::string>& files) {
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(folder.path(name)).parent_path());
    folder.write(name, text);
  }
}

Testbed::Testbed() {
  // examples/swarm takes 60 to 79, and the kernel hands out the ports above domain 100 to anyone.
  for (domain_ = 80; (claim_ = claim_domain(domain_)) < 0; ++domain_) {
    if (domain_ == 100) throw std::runtime_error("no DDS domain is free");
  }
}

Testbed::~Testbed() {
  close(claim_);
}

Child Testbed::run(const Words& command) {
  return {command, *this, "child" + std::to_string(++children_)};
}

Words Testbed::live(const std::string& program, const Words& flags) const {
  Words command = {built_tool(program), "--domain", std::to_string(domain_)};
  command.insert(command.end(), flags.begin(), flags.end());
  return command;
}

}  // namespace rangeguard::testing
