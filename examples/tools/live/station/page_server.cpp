#include "live/station/page_server.hpp"

#include <httplib.h>

#include <atomic>
#include <stdexcept>
#include <thread>

#include "common/text.hpp"
#include "live/node/address.hpp"
#include "report/recorder.hpp"

namespace rangeguard::tools {
namespace {

bool is_loopback_name(const std::string& host) {
  return host == "127.0.0.1" || host == "localhost";
}

/// A web site can point a name of its own at 127.0.0.1 and have a visitor's browser read what is there.
/// Such a request still bears that name.
httplib::Server::HandlerResponse refuse_foreign_names(const httplib::Request& request,
                                                      httplib::Response& response) {
  const std::string host = request.get_header_value("Host");
  if (is_loopback_name(host.substr(0, host.find(':')))) return httplib::Server::HandlerResponse::Unhandled;
  response.status = 403;
  response.set_content("Open this page as 127.0.0.1 or localhost.\n", "text/plain");
  return httplib::Server::HandlerResponse::Handled;
}

}  // namespace

struct PageServer::Server {
  httplib::Server http;
  std::thread thread;
  std::atomic<bool> finished{false};
};

PageServer::PageServer(const std::string& address, std::function<std::string()> json)
    : server_(std::make_unique<Server>()) {
  const Address wanted("--page", address);
  httplib::Server& http = server_->http;
  // The library's default, SO_REUSEPORT, would let two stations share a port and answer in turn.
  http.set_socket_options([](socket_t socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  // Open connections hold up the exit, so none is kept waiting for long.
  http.set_keep_alive_timeout(1);
  http.set_read_timeout(1);
  http.set_write_timeout(1);
  http.set_payload_max_length(0);
  http.set_default_headers({{"Cache-Control", "no-store"}, {"X-Content-Type-Options", "nosniff"}});
  if (is_loopback_name(wanted.host)) http.set_pre_routing_handler(refuse_foreign_names);
  http.Get("/", [page = live_page()](const httplib::Request& /*request*/, httplib::Response& response) {
    response.set_content(page, "text/html; charset=utf-8");
  });
  // With the charset named, the library does not compress it, which takes longer than sending it.
  http.Get("/report\\.json",
           [json = std::move(json)](const httplib::Request& /*request*/, httplib::Response& response) {
             response.set_content(json(), "application/json; charset=utf-8");
           });

  int port = wanted.port;
  if (port == 0) {
    port = http.bind_to_any_port(wanted.host);
  } else if (!http.bind_to_port(wanted.host, port)) {
    port = -1;
  }
  if (port < 0) {
    throw std::runtime_error("cannot serve the page at " + printable(address) +
                             ": the port is taken or forbidden, or the address is not this machine's");
  }
  url_ = "http://" + wanted.host + ":" + std::to_string(port) + "/";
  server_->thread = std::thread([server = server_.get()] {
    server->http.listen_after_bind();
    server->finished = true;
  });
}

PageServer::~PageServer() {
  // A server that has yet to start ignores a stop.
  while (!server_->http.is_running() && !server_->finished) std::this_thread::yield();
  server_->http.stop();
  server_->thread.join();
}

}  // namespace rangeguard::tools
