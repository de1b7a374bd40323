#include "vm/builtins/outside/web_request.h"

#include <curl/curl.h>

#include <cstdlib>
#include <memory>
#include <utility>

namespace mood {
namespace {

using HeaderList = std::unique_ptr<curl_slist, void (*)(curl_slist*)>;

// Where receive() puts the body or the headers. Passing `max_bytes` aborts the transfer.
struct Sink {
  std::string& bytes;
  std::size_t max_bytes;
  bool& overflowed;
};

std::size_t receive(char* bytes, std::size_t size, std::size_t count, void* data) {
  const Sink& sink = *static_cast<const Sink*>(data);
  if (sink.bytes.size() + (size * count) > sink.max_bytes) {
    sink.overflowed = true;
    return 0;
  }
  sink.bytes.append(bytes, size * count);
  return size * count;
}

int ask_to_stop(void* should_stop, curl_off_t /*download_size*/, curl_off_t /*downloaded*/,
                curl_off_t /*upload_size*/, curl_off_t /*uploaded*/) {
  return (*static_cast<const ShouldStop*>(should_stop))() ? 1 : 0;
}

// Makes libcurl's linked list of the lines. The list is empty if memory runs out.
HeaderList list_of(const std::vector<std::string>& lines) {
  HeaderList list(nullptr, curl_slist_free_all);
  curl_slist* last = nullptr;
  for (const std::string& line : lines) {
    // curl_slist_append() walks to the end of the list from the node that it is given, so giving it
    // the last node avoids quadratic time.
    curl_slist* from = curl_slist_append(last, line.c_str());
    if (from == nullptr) {
      return {nullptr, curl_slist_free_all};
    }
    if (last == nullptr) {
      list.reset(from);
    }
    last = last == nullptr ? from : from->next;
  }
  return list;
}

void set_method(CURL* easy, const WebRequest& request) {
  // For a POST that is given no body, libcurl would read one from the server's standard input.
  if (request.body || request.method == "POST") {
    curl_easy_setopt(easy, CURLOPT_POSTFIELDS, request.body ? request.body->c_str() : "");
    curl_easy_setopt(easy, CURLOPT_POSTFIELDSIZE_LARGE,
                     static_cast<curl_off_t>(request.body ? request.body->size() : 0));
  }
  if (request.method == "HEAD") {
    curl_easy_setopt(easy, CURLOPT_NOBODY, 1L);
  } else if (request.method != "GET" && request.method != "POST") {
    curl_easy_setopt(easy, CURLOPT_CUSTOMREQUEST, request.method.c_str());
    curl_easy_setopt(easy, CURLOPT_POSTREDIR, static_cast<long>(CURL_REDIR_POST_ALL));
  }
}

// Passes on the environment variables that say where the trusted certificates are. OpenSSL reads
// them by itself for open_network_connection(), but libcurl would use the paths built into it.
void set_authorities(CURL* easy) {
  for (const auto& [variable, option] :
       {std::pair{"SSL_CERT_FILE", CURLOPT_CAINFO}, {"SSL_CERT_DIR", CURLOPT_CAPATH}}) {
    if (const char* path = std::getenv(variable)) {
      curl_easy_setopt(easy, option, path);
    }
  }
}

CURLcode configure(CURL* easy, const WebRequest& request) {
  set_method(easy, request);
  set_authorities(easy);
  curl_easy_setopt(easy, CURLOPT_USERAGENT, request.user_agent.c_str());
  curl_easy_setopt(easy, CURLOPT_TIMEOUT, static_cast<long>(request.timeout_seconds));
  curl_easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(easy, CURLOPT_ACCEPT_ENCODING, "");
  curl_easy_setopt(easy, CURLOPT_HEADER, request.headers_in_body ? 1L : 0L);
  curl_easy_setopt(easy, CURLOPT_FOLLOWLOCATION, request.max_redirects > 0 ? 1L : 0L);
  curl_easy_setopt(easy, CURLOPT_MAXREDIRS, static_cast<long>(request.max_redirects));
  CURLcode status = curl_easy_setopt(easy, CURLOPT_PROTOCOLS_STR, "http,https,dict");
  if (status == CURLE_OK) {
    status = curl_easy_setopt(easy, CURLOPT_REDIR_PROTOCOLS_STR, "http,https");
  }
  return status == CURLE_OK ? curl_easy_setopt(easy, CURLOPT_URL, request.url.c_str()) : status;
}

std::string host_of(const std::string& url) {
  const std::unique_ptr<CURLU, void (*)(CURLU*)> parts(curl_url(), curl_url_cleanup);
  char* host = nullptr;
  if (!parts || curl_url_set(parts.get(), CURLUPART_URL, url.c_str(), 0) != CURLUE_OK ||
      curl_url_get(parts.get(), CURLUPART_HOST, &host, 0) != CURLUE_OK) {
    return {};
  }
  return std::unique_ptr<char, void (*)(void*)>(host, curl_free).get();
}

void note_response_details(CURL* easy, WebResponse& response) {
  long status = 0;
  const char* url = nullptr;
  curl_easy_getinfo(easy, CURLINFO_RESPONSE_CODE, &status);
  curl_easy_getinfo(easy, CURLINFO_EFFECTIVE_URL, &url);
  response.status = status;
  response.url = url != nullptr ? url : "";
  response.host = host_of(response.url);
}

}  // namespace

WebResponse transfer(const WebRequest& request, const ShouldStop& should_stop) {
  const HeaderList headers = list_of(request.headers);
  // The first call sets libcurl up, which is safe from any thread since release 7.84.
  const std::unique_ptr<CURL, void (*)(CURL*)> easy(curl_easy_init(), curl_easy_cleanup);
  if (!easy || (!headers && !request.headers.empty())) {
    return {.error = curl_easy_strerror(CURLE_OUT_OF_MEMORY)};
  }
  WebResponse response;
  Sink body_sink{response.body, request.max_body_bytes, response.is_too_large};
  Sink header_sink{response.headers, kMaxHeaderBytes, response.is_too_large};
  curl_easy_setopt(easy.get(), CURLOPT_HTTPHEADER, headers.get());
  curl_easy_setopt(easy.get(), CURLOPT_WRITEFUNCTION, receive);
  curl_easy_setopt(easy.get(), CURLOPT_WRITEDATA, &body_sink);
  curl_easy_setopt(easy.get(), CURLOPT_HEADERFUNCTION, receive);
  curl_easy_setopt(easy.get(), CURLOPT_HEADERDATA, &header_sink);
  curl_easy_setopt(easy.get(), CURLOPT_XFERINFOFUNCTION, ask_to_stop);
  curl_easy_setopt(easy.get(), CURLOPT_XFERINFODATA, &should_stop);
  curl_easy_setopt(easy.get(), CURLOPT_NOPROGRESS, 0L);
  CURLcode status = configure(easy.get(), request);
  if (status == CURLE_OK) {
    status = curl_easy_perform(easy.get());
  }
  if (status == CURLE_OK) {
    note_response_details(easy.get(), response);
  } else {
    response.error = curl_easy_strerror(status);
  }
  return response;
}

}  // namespace mood
