// Matrices of path lengths: two are laid over each other, and the last nodes are eliminated.
// The diagonal is never read into another entry, so it may hold anything.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>

#include "base/heartbeat.hpp"
#include "dissection/pack.hpp"

namespace negweights {

// Stands for "no path". It acts as an arc so heavy that no path through it matters, since real
// paths weigh at most half as much in size. Entries never exceed it, so no sum overflows.
template <class Int>
inline constexpr Int kNoPath = std::numeric_limits<Int>::max() / 2;

// Calls work(size), with a constant if it lies from kLeast to kMost. Most matrices are tiny, and
// loops of a fixed length spare them most of their instructions and branches.
template <size_t kLeast, size_t kMost>
void with_size(size_t size, auto&& work) {
  if constexpr (kLeast > kMost) {
    work(size);
  } else if (size == kLeast) {
    work(std::integral_constant<size_t, kLeast>{});
  } else {
    with_size<kLeast + 1, kMost>(size, work);
  }
}

template <class Entry, class Size = size_t>
struct Matrix {
  Entry* entries;
  Size stride;

  Entry* operator[](size_t row) const { return entries + row * stride; }
};

template <class Entry>
struct Overlay {
  Matrix<Entry> matrix;
  std::span<const uint16_t> places;  // of its first nodes, in the matrix that it is laid over
};

template <bool kIsFirst, class Entry, class Size>
void lay_over(Matrix<Entry, Size> target, Overlay<Entry> source) {
  with_size<2, 4>(source.places.size(), [&](auto size) {
    constexpr bool kUnrolled = !std::is_integral_v<decltype(size)>;
    const uint16_t* __restrict places = source.places.data();
    for (size_t i = 0; i < size; ++i) {
      Entry* __restrict to = target[places[i]], * __restrict from = source.matrix[i];
      for (size_t j = 0; j < size; ++j) {
        if (kUnrolled && j == i) continue;
        if constexpr (kIsFirst) {
          to[places[j]] = from[j];
        } else {
          to[places[j]].lower_to(from[j]);
        }
      }
    }
  });
}

// Offers the paths through node k to the rows from `begin` to `end`, in the columns from `left`.
template <class Entry, class Size>
void relax(Matrix<Entry, Size> d, size_t k, size_t begin, size_t end, size_t left) {
  constexpr bool kUnrolled = !std::is_integral_v<Size>;
  for (size_t i = begin; i < end; ++i) {
    const Entry to_k = d[i][k];
    for (size_t j = left; j < k; ++j) {
      if (!kUnrolled || j != i) d[i][j].lower_to_sum(to_k, d[k][j]);
    }
  }
}

// Eliminates the kCount nodes from `rest` on, with one pass over the others' entries.
template <size_t kCount, class Entry>
void eliminate_block(Matrix<Entry> d, size_t rest) {
  if (rest < Entry::kSpan) {
    for (size_t k = rest + kCount; k-- > rest;) relax(d, k, 0, k, 0);
    return;
  }
  for (size_t k = rest + kCount - 1; k > rest; --k) {
    relax(d, k, rest, k, 0);
    relax(d, k, 0, rest, rest);
  }
  // The last rows and columns may be taken twice, which does no harm.
  using Span = typename Entry::Span;
  for (size_t i = 0; i < rest; i += 2) {
    const size_t other = std::min(i + 1, rest - 1);
    Span from_a[kCount], from_b[kCount];
    for (size_t k = 0; k < kCount; ++k) {
      spread(d[i][rest + k], from_a[k]);
      spread(d[other][rest + k], from_b[k]);
    }
    for (size_t left = 0; left < rest; left += Entry::kSpan) {
      const size_t j = Entry::kSpan == 1 ? left : std::min(left, rest - Entry::kSpan);
      const auto span = [&](size_t row) -> Span& { return *reinterpret_cast<Span*>(d[row] + j); };
      Span x = span(i), y = span(other);
      for (size_t k = 0; k < kCount; ++k) {
        x.lower_to_sum(from_a[k], span(rest + k));
        y.lower_to_sum(from_b[k], span(rest + k));
      }
      span(i) = x, span(other) = y;
    }
  }
}

// Eliminates the nodes from `kept` on, the last first. Each one's row and column stay as they were
// at its turn.
template <class Entry>
void eliminate(Matrix<Entry> d, size_t kept, Heartbeat& heartbeat) {
  size_t size = d.stride;
  for (; size >= kept + 4; size -= 4) {
    eliminate_block<4>(d, size - 4);
    heartbeat.tick(size * size);
  }
  if (size >= kept + 2) eliminate_block<2>(d, size -= 2);
  if (size > kept) eliminate_block<1>(d, kept);
}

template <class Entry, size_t kSize>
void eliminate(Matrix<Entry, std::integral_constant<size_t, kSize>> d, size_t kept, Heartbeat&) {
  for (size_t k = kSize - 1; k > 1; --k) {
    if (k < kept) return;
    relax(d, k, 0, k, 0);
  }
}

template <class Entry, class Size>
void reduce_sized(Matrix<Entry, Size> d, const Overlay<Entry>& a, const Overlay<Entry>& b,
                  size_t kept, Heartbeat& heartbeat) {
  using Span = typename Entry::Span;
  const Span no_paths(kNoPath<typename Entry::Number>);
  Span* const spans = reinterpret_cast<Span*>(d.entries);
  // What the spans leave out is one entry on the diagonal.
  for (size_t i = 0; i < d.stride * d.stride / Entry::kSpan; ++i) spans[i] = no_paths;
  lay_over<true>(d, a);
  lay_over<false>(d, b);
  eliminate(d, kept, heartbeat);
}

// Makes `d` the paths between its first `kept` nodes, by the arcs of both overlays.
template <class Entry>
void reduce(Matrix<Entry> d, Overlay<Entry> a, Overlay<Entry> b, size_t kept,
            Heartbeat& heartbeat) {
  with_size<3, 4>(d.stride, [&](auto size) {
    if constexpr (std::is_integral_v<decltype(size)>) {
      // These loops need all the registers.
      out_of_line(typename Entry::Tag{}, [&] { reduce_sized(d, a, b, kept, heartbeat); });
    } else {
      reduce_sized(Matrix<Entry, decltype(size)>{d.entries, size}, a, b, kept, heartbeat);
    }
  });
}

}  // namespace negweights
