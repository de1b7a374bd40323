#include "net/admission.h"

#include <algorithm>
#include <utility>

namespace mood::net {
namespace {

constexpr int kReservedDescriptors = 128;
constexpr std::size_t kWarningsPerPeriod = 20;
constexpr std::chrono::minutes kWarningPeriod{1};

TlsContext load(const std::pair<std::string, std::string>& paths, const NetworkSettings& settings) {
  const auto& [certificate, key] = paths;
  if (certificate.empty()) {
    return TlsContext::for_server(settings.certificate, key.empty() ? settings.key : key);
  }
  return TlsContext::for_server(certificate, key);
}

}  // namespace

Admission::Admission(SocketNetwork::Warn warn, int descriptor_limit)
    : first_reserved_(descriptor_limit - std::min(kReservedDescriptors, descriptor_limit / 4)),
      warn_(std::move(warn)) {}

void Admission::configure(NetworkSettings settings) {
  std::vector<AddressRange> trusted;
  for (const std::string& text : settings.trusted_proxies) {
    const auto range = AddressRange::parse(text);
    if (!range) {
      throw NetworkError(NetworkError::Kind::Other, "cannot trust the proxy \"" + text + "\"",
                         "give an address in numbers, or a range such as 10.0.0.0/8");
    }
    trusted.push_back(*range);
  }
  // Load every certificate before replacing any, so that a failure changes nothing. A context that
  // only the map holds belongs to no listener, and is skipped.
  std::vector<std::pair<TlsContext*, TlsContext>> renewals;
  renewals.reserve(tls_contexts_.size());
  for (auto& [paths, context] : tls_contexts_) {
    if (context.use_count() > 1) {
      renewals.emplace_back(context.get(), load(paths, settings));
    }
  }
  for (auto& [place, context] : renewals) {
    *place = std::move(context);
  }
  trusted_ = std::move(trusted);
  settings_ = std::move(settings);
}

std::shared_ptr<const TlsContext> Admission::tls_context(const std::string& certificate,
                                                         const std::string& key) {
  const Paths paths{certificate, key};
  TlsContext loaded = load(paths, settings_);
  std::erase_if(tls_contexts_, [](const auto& entry) { return entry.second.use_count() == 1; });
  const auto& place = tls_contexts_.emplace(paths, std::make_shared<TlsContext>()).first->second;
  *place = std::move(loaded);
  return place;
}

bool Admission::trusts(const std::string& address) const {
  return std::ranges::any_of(trusted_,
                             [&](const AddressRange& range) { return range.contains(address); });
}

void Admission::warn(const std::string& message) {
  const auto now = std::chrono::steady_clock::now();
  if (now - warnings_began_ > kWarningPeriod) {
    if (warnings_ > kWarningsPerPeriod) {
      warn_(std::to_string(warnings_ - kWarningsPerPeriod) + " more warnings were left out");
    }
    warnings_began_ = now;
    warnings_ = 0;
  }
  if (++warnings_ <= kWarningsPerPeriod) {
    warn_(message);
  }
}

}  // namespace mood::net
