#include "server/control/metrics_endpoint.h"

#include <http_parser.h>

#include <chrono>
#include <utility>

#include "server/control/metrics_text.h"
#include "server/control/monitor.h"

namespace mood::control {
namespace {

constexpr std::size_t kMostScrapes = 64;
constexpr std::size_t kLongestRequest = 16'384;
constexpr std::chrono::seconds kRequestTime{10};
// A page of metrics is reused for this many times as long as it took to build, which bounds the
// share of the server's time that scraping can take.
constexpr Microseconds kReuseFactor = 10;

std::string response(std::string_view status, std::string_view body, bool with_body = true) {
  std::string text = "HTTP/1.1 " + std::string(status) +
                     "\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8"
                     "\r\nX-Content-Type-Options: nosniff\r\nAllow: GET, HEAD"
                     "\r\nConnection: close\r\nContent-Length: " +
                     std::to_string(body.size()) + "\r\n\r\n";
  return with_body ? text.append(body) : text;
}

}  // namespace

// One HTTP connection. It destroys itself in closed(), by leaving the endpoint's list.
class MetricsEndpoint::Scrape final : public net::Receiver {
 public:
  Scrape(MetricsEndpoint& endpoint, std::unique_ptr<net::Connection> connection)
      : endpoint_(endpoint), connection_(std::move(connection)), deadline_(endpoint.loop_) {
    http_parser_init(&parser_, HTTP_REQUEST);
    parser_.data = this;
    deadline_.start(kRequestTime, [this] { closed(); });
    connection_->start(*this);
  }

 private:
  void received(std::string_view bytes) override {
    http_parser_settings callbacks{};
    callbacks.on_url = [](http_parser* parser, const char* start, std::size_t size) {
      static_cast<Scrape*>(parser->data)->url_.append(start, size);
      return 0;
    };
    callbacks.on_headers_complete = [](http_parser* parser) {
      static_cast<Scrape*>(parser->data)->is_whole_ = true;
      http_parser_pause(parser, 1);
      return 0;
    };
    size_ += http_parser_execute(&parser_, &callbacks, bytes.data(), bytes.size());
    if (size_ > kLongestRequest || (!is_whole_ && parser_.http_errno != HPE_OK)) {
      connection_->send(response("400 Bad Request", "Bad request.\n"));
    } else if (is_whole_) {
      connection_->send(answer());
    } else {
      return;
    }
    closed();
  }

  void closed() override {
    endpoint_.scrapes_.remove_if([this](const auto& scrape) { return scrape.get() == this; });
  }

  std::string answer() {
    const bool is_get = parser_.method == HTTP_GET;
    if (!is_get && parser_.method != HTTP_HEAD) {
      return response("405 Method Not Allowed", "Use GET.\n");
    }
    if (url_.substr(0, url_.find('?')) != "/metrics") {
      return response("404 Not Found", "The metrics are at /metrics.\n", is_get);
    }
    return response("200 OK", endpoint_.page(), is_get);
  }

  MetricsEndpoint& endpoint_;
  std::unique_ptr<net::Connection> connection_;
  net::Timer deadline_;
  http_parser parser_{};
  std::string url_;
  std::size_t size_ = 0;
  bool is_whole_ = false;
};

MetricsEndpoint::MetricsEndpoint(net::EventLoop& loop, net::Network& network,
                                 const net::ListenRequest& request, const Monitor& monitor,
                                 const Clock& clock)
    : loop_(loop), monitor_(monitor), clock_(clock), listener_(network.listen(request, *this)) {}

MetricsEndpoint::~MetricsEndpoint() = default;

void MetricsEndpoint::accepted(std::unique_ptr<net::Connection> connection) {
  if (scrapes_.size() >= kMostScrapes) {
    scrapes_.pop_front();
  }
  scrapes_.push_back(std::make_unique<Scrape>(*this, std::move(connection)));
}

const std::string& MetricsEndpoint::page() {
  if (const Microseconds began = clock_.monotonic(); began >= page_expires_) {
    page_ = metrics_text(monitor_.read());
    page_expires_ = began + ((clock_.monotonic() - began) * kReuseFactor);
  }
  return page_;
}

}  // namespace mood::control
