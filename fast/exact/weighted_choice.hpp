// Drawing an index in proportion to integers of any size, which are known modulo primes.
#pragma once

#include <algorithm>
#include <ranges>
#include <span>
#include <vector>

#include "base/heartbeat.hpp"
#include "base/streams.hpp"
#include "counting/modulus.hpp"

namespace negweights {

// Keeps the running totals with the primes as the bases of their digits, least significant first.
// They can be compared and drawn in that form, so no long multiplication is ever needed.
class WeightedChoice {
 public:
  WeightedChoice() = default;

  // `residues` has a row for each index and a column for each prime. The total must be positive
  // and below the product of the primes.
  WeightedChoice(std::vector<uint64_t> primes, std::vector<Residue> residues, Heartbeat& heartbeat)
      : primes_(std::move(primes)), totals_(std::move(residues)) {
    const size_t width = primes_.size();
    for (size_t digit = 0; digit < width; ++digit) {  // Garner's method
      const Modulus mod(primes_[digit]);
      std::vector<Residue> places{mod.one()};
      for (size_t i = 0; i < digit; ++i) places.push_back(mod.times(places[i], mod.of(primes_[i])));
      const Residue scale = mod.reciprocal(places.back());
      uint64_t total = 0;
      for (size_t row = 0; row < totals_.size(); row += width) {
        // A residue times a plain number is a plain number.
        uint64_t rest = total = mod.plus(total, mod.value(totals_[row + digit]));
        for (size_t i = 0; i < digit; ++i)
          rest = mod.minus(rest, mod.times(places[i], totals_[row + i]));
        totals_[row + digit] = mod.times(rest, scale);
        heartbeat.tick(digit + 1);
      }
    }
    for (used_ = width; totals_[totals_.size() - width + used_ - 1] == 0;) --used_;
  }

  // The chance of index 0, rounded.
  double first_share() const {
    double first = 0, all = 0;
    for (size_t i = 0; i < used_; ++i) {
      const double base = i == 0 ? 1 : static_cast<double>(primes_[i - 1]);
      first = first / base + static_cast<double>(totals_[i]);
      all = all / base + static_cast<double>(totals_[totals_.size() - primes_.size() + i]);
    }
    return first / all;
  }

  size_t draw(Stream& stream, std::vector<uint64_t>& digits) const {
    const size_t rows = totals_.size() / primes_.size();
    const auto total = [&](size_t row) {
      return std::span(totals_).subspan(row * primes_.size(), used_);
    };
    const auto is_passed = [&](size_t row) {
      return !std::ranges::lexicographical_compare(digits | std::views::reverse,
                                                   total(row) | std::views::reverse);
    };
    digits.resize(used_);
    do {
      for (size_t i = 0; i + 1 < used_; ++i) digits[i] = stream.below(primes_[i]);
      digits.back() = stream.below(total(rows - 1).back() + 1);
    } while (is_passed(rows - 1));
    size_t low = 0;
    for (size_t high = rows - 1; low < high;) {
      const size_t middle = (low + high) / 2;
      is_passed(middle) ? low = middle + 1 : high = middle;
    }
    return low;
  }

 private:
  std::vector<uint64_t> primes_, totals_;
  size_t used_ = 0;  // digits of the last total
};

}  // namespace negweights
