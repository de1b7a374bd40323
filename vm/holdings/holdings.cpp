#include "vm/holdings/holdings.h"

#include <cmath>

#include "db/value/list.h"
#include "db/value/map.h"

namespace mood::holdings {

Int whole_bytes(double bytes) {
  return std::llround(bytes);
}

Value places_value(const Amounts& amounts) {
  Value places = Value::empty_map();
  for (std::size_t place = 0; place < kPlaceNames.size(); ++place) {
    map_set(places, kPlaceNames.at(place), whole_bytes(amounts.by_place.at(place)));
  }
  return places;
}

Value owner_value(const OwnerHoldings& holdings, Text text) {
  Value largest = Value::list_of();
  for (const auto& [name, bytes] : holdings.largest) {
    list_append(largest, map_of({{"name", text.admit(name)}, {"bytes", whole_bytes(bytes)}}));
  }
  return map_of({{"owner", holdings.owner},
                 {"bytes", whole_bytes(holdings.amounts.total)},
                 {"places", places_value(holdings.amounts)},
                 {"largest", largest}});
}

}  // namespace mood::holdings
