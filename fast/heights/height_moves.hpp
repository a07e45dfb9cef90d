// The heights given the tight set: overrelaxation in a random window of heights, node by node.
#pragma once

#include <cmath>
#include <vector>

#include "base/heartbeat.hpp"
#include "base/simd.hpp"
#include "heights/height_state.hpp"
#include "heights/window.hpp"

namespace negweights {

// A window's spacing does not depend on the state, and the present height is equally likely to be
// any of its points. So all its points choose it with the same probability: the move is reversible.
template <class Word>
class HeightMoves {
 public:
  explicit HeightMoves(HeightState<Word>& state)
      : state_(state),
        domain_(state.layout.domain),
        factor_bits_(static_cast<uint32_t>(
            std::bit_width(static_cast<uint64_t>(std::max(domain_.size(), state.ceiling + 1))))),
        vectorised_(use_avx2 && !domain_.has_gaps() &&
                    domain_.max() - domain_.min() < int64_t{1} << 48) {}

  void sweep(bool reverse, Stream& stream, Heartbeat& heartbeat) {
    const Layout& layout = state_.layout;
    for (Node i = 0; i < layout.num_nodes(); ++i) {
      const Node node = reverse ? layout.num_nodes() - 1 - i : i;
      const Node soon = reverse ? node - 2 : node + 2;
      state_.prefetch_neighbours(soon, kOut);
      state_.prefetch_neighbours(soon, kIn);
      const uint32_t degree = layout.rows[kOut].degree(node) + layout.rows[kIn].degree(node);
      heartbeat.tick(degree);
      // A height's spread, given its neighbours, is about max / sqrt(degree).
      const auto widest = static_cast<uint64_t>(2 + 2.2 * static_cast<double>(domain_.max()) /
                                                        std::sqrt(static_cast<double>(degree + 2)));
      const uint64_t one_draw = stream.below(widest), another = stream.below(widest);
      const auto spacing = static_cast<int64_t>(1 + std::max(one_draw, another));
      const auto from = static_cast<int>(stream.below(Window::kSize));
      const int64_t lowest = state_.height(node) - spacing * from;
      const int to = weigh(node, lowest, spacing).reflect(from, stream);
      state_.heights[node] = static_cast<Word>(lowest + spacing * to);
    }
  }

  // The weights of the states that put `node` at lowest, lowest + spacing, and so on.
  Window weigh(Node node, int64_t lowest, int64_t spacing) const {
    Window window(factor_bits_);
    Bounds allowed{lowest, state_.ceiling};
    if (state_.rooted[node]) {
      allowed.low = 0;
    } else {
      window.make_room(1);
      for (int i = 0; i < Window::kSize; ++i) {
        window.products[i] = static_cast<double>(state_.virtual_values_above(lowest + i * spacing));
      }
    }
    multiply_row<kOut>(node, lowest, spacing, window, allowed);
    multiply_row<kIn>(node, lowest, spacing, window, allowed);
    for (int i = 0; i < Window::kSize; ++i) {
      const int64_t height = lowest + i * spacing;
      window.products[i] *= (allowed.low <= height) & (height <= allowed.high);
    }
    return window;
  }

 private:
  struct Bounds {
    int64_t low, high;
  };

  template <Direction kDirection>
  void multiply_row(Node node, int64_t lowest, int64_t spacing, Window& window,
                    [[maybe_unused]] Bounds& allowed) const {
    const Rows& rows = state_.layout.rows[kDirection];
    for (Slot begin = rows.first[node], stop = rows.first[node + 1]; begin < stop;) {
      const Slot end = begin + window.make_room(stop - begin);
#ifdef NEGWEIGHTS_AVX2
      if (vectorised_) {
        multiply_interval_avx2<kDirection>(begin, end, lowest, spacing, window.products, allowed);
        begin = end;
        continue;
      }
#endif
      with_simplest_form(domain_, [&](const auto& domain) {
        multiply_any<kDirection>(domain, begin, end, lowest, spacing, window.products);
      });
      begin = end;
    }
  }

  template <Direction kDirection>
  void multiply_any(const auto& domain, Slot begin, Slot end, int64_t lowest, int64_t spacing,
                    Window::Lanes& products) const {
    for (Slot slot = begin; slot < end; ++slot) {
      const int64_t other = state_.height(state_.layout.rows[kDirection].neighbour[slot]);
      const bool tight = state_.tight[kDirection][slot];
      for (int i = 0; i < Window::kSize; ++i) {
        const int64_t height = lowest + i * spacing;
        const int64_t rise = kDirection == kOut ? other - height : height - other;
        products[i] *=
            static_cast<double>(tight ? domain.contains(rise) : domain.count_above(rise));
      }
    }
  }

#ifdef NEGWEIGHTS_AVX2
  // In an interval the values above a rise number max - rise, clamped. A tight arc sets bounds.
  template <Direction kDirection>
  [[NEGWEIGHTS_AVX2]] void multiply_interval_avx2(Slot begin, Slot end, int64_t lowest,
                                                  int64_t spacing, Window::Lanes& products,
                                                  Bounds& allowed) const {
    constexpr int64_t kSign = kDirection == kOut ? 1 : -1;
    const Node* neighbour = state_.layout.rows[kDirection].neighbour.data();
    const uint8_t* tight = state_.tight[kDirection].data();
    const __m256d step = _mm256_set1_pd(static_cast<double>(kSign * spacing));
    const __m256d offsets[] = {step * _mm256_setr_pd(0, 1, 2, 3),
                               step * _mm256_setr_pd(4, 5, 6, 7)};
    const __m256d none = _mm256_setzero_pd();
    const __m256d all = _mm256_set1_pd(static_cast<double>(domain_.size()));
    __m256d lanes[] = {_mm256_loadu_pd(&products[0]), _mm256_loadu_pd(&products[4])};
    const int64_t base = domain_.max() + kSign * lowest;
    for (Slot slot = begin; slot < end; ++slot) {
      const int64_t other = state_.height(neighbour[slot]);
      if (tight[slot]) [[unlikely]] {
        const int64_t ends[] = {other - kSign * domain_.max(), other - kSign * domain_.min()};
        allowed.low = std::max(allowed.low, ends[kDirection]);
        allowed.high = std::min(allowed.high, ends[1 - kDirection]);
        continue;
      }
      const __m256d above = _mm256_set1_pd(static_cast<double>(base - kSign * other));
      for (const int half : {0, 1}) {
        lanes[half] *= _mm256_min_pd(_mm256_max_pd(above + offsets[half], none), all);
      }
    }
    _mm256_storeu_pd(&products[0], lanes[0]);
    _mm256_storeu_pd(&products[4], lanes[1]);
  }
#endif

  HeightState<Word>& state_;
  const Domain& domain_;
  const uint32_t factor_bits_;
  const bool vectorised_;  // needs an interval whose counts are exact as doubles
};

}  // namespace negweights
