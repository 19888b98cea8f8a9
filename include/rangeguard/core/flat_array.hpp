#pragma once

#include <cassert>
#include <cstddef>
#include <new>
#include <utility>

#include "rangeguard/core/hints.hpp"

namespace rangeguard::detail {

/// A growing array of plain values, in place of `std::vector`. A monitor holds some forty kinds of them, and
/// so many vectors took a seventh of its compile time. It also grows by a sixteenth where a vector doubles,
/// and `reserve` writes to its pages, so that no later epoch waits for them.
template <class T>
class FlatArray {
 public:
  FlatArray() = default;
  explicit FlatArray(std::size_t count) : items_(new T[count]()), size_(count), capacity_(count) {}
  FlatArray(const FlatArray& other) {
    reserve(other.capacity_);
    copy(other);
  }
  FlatArray(FlatArray&& other) noexcept { swap(other); }
  FlatArray& operator=(FlatArray other) noexcept {
    swap(other);
    return *this;
  }
  ~FlatArray() { delete[] items_; }

  std::size_t size() const { return size_; }
  std::size_t capacity() const { return capacity_; }
  bool empty() const { return size_ == 0; }

  T* begin() { return items_; }
  T* end() { return items_ + size_; }
  const T* begin() const { return items_; }
  const T* end() const { return items_ + size_; }
  T& back() { return (*this)[size_ - 1]; }

  T& operator[](std::size_t index) {
    assert(index < size_);
    return items_[index];
  }
  const T& operator[](std::size_t index) const {
    assert(index < size_);
    return items_[index];
  }

  /// Starts to load an item that will be used soon, if there is one.
  void prefetch(std::size_t index) const {
    if (size_ > 0) detail::prefetch(items_[index < size_ ? index : 0]);
  }

  void reserve(std::size_t count) {
    if (count <= capacity_) return;
    T* const larger = new T[count]();
    for (std::size_t k = 0; k < size_; ++k) larger[k] = items_[k];
    delete[] items_;
    items_ = larger;
    capacity_ = count;
  }

  /// Added items hold whatever they held before: the caller writes them.
  void resize(std::size_t count) {
    if (count > capacity_) reserve(count + capacity_ / 16 + 8);
    size_ = count;
  }

  void assign(std::size_t count, T value) {
    resize(count);
    for (T& item : *this) item = value;
  }

  /// Unlike `=`, it keeps the room that it has.
  void copy(const FlatArray& other) {
    resize(other.size_);
    for (std::size_t k = 0; k < size_; ++k) items_[k] = other.items_[k];
  }

  T& append() {
    resize(size_ + 1);
    return *new (&back()) T{};
  }

  T& append(T item) {
    resize(size_ + 1);
    return back() = item;
  }

  /// In constant time: the last item takes its place.
  void remove(std::size_t index) {
    (*this)[index] = back();
    pop_back();
  }

  void pop_back() { --size_; }
  void clear() { size_ = 0; }

  void swap(FlatArray& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

 private:
  T* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace rangeguard::detail
