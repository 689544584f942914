#pragma once

/// @file
/// A call's key and value, as the code that knows no types sees them. typed.h has the subclasses.

#include "juc/collections/internal/hash_map/object_box.h"

namespace juc::internal::hash_map {

/// An object that may end up in a node. It is copied or moved into a Word only when that is needed.
class Argument {
 public:
  Argument(const Argument&) = delete;
  Argument& operator=(const Argument&) = delete;

  [[nodiscard]] bool isMade() const noexcept { return isMade_; }
  [[nodiscard]] Word word() const noexcept { return word_; }

  /// Runs the user's code, which may throw.
  void ensureMade() {
    if (!isMade_) adopt(make());
  }

  /// Whether the map has taken the word over. Another thread may then destroy the object.
  bool isGiven = false;

 protected:
  Argument() = default;
  ~Argument() = default;

  virtual Word make() = 0;

  void adopt(Word word) noexcept {
    word_ = word;
    isMade_ = true;
  }

 private:
  Word word_ = 0;
  bool isMade_ = false;
};

class Key : public Argument {
 public:
  /// Java's `==`, which saves calling `equals`.
  [[nodiscard]] bool isSame(Word stored) const noexcept { return word() == stored && isMade(); }

  [[nodiscard]] virtual bool equals(Word stored) const = 0;

  /// Negative if this key comes first, and zero if neither does or keys have no order.
  /// @java ConcurrentHashMap#compareComparables(Class,Object,Object)
  /// @omits *: All keys have one type, and the compiler knows whether that has an order.
  [[nodiscard]] virtual int compareTo(Word stored) const = 0;

  /// After `spread`.
  int hash = 0;

 protected:
  Key() = default;
  ~Key() = default;
};

/// What a map knows of its types.
struct Types {
  const BoxType* keys;
  const BoxType* values;
  /// `Key::compareTo` for two stored keys.
  int (*compare)(Word left, Word right);
};

/// A key that is in the map already. No other equals it.
class StoredKey final : public Key {
 public:
  StoredKey(const Types& types, int spreadHash, Word stored) noexcept : types_(types) {
    hash = spreadHash;
    adopt(stored);
  }

  [[nodiscard]] bool equals(Word /*stored*/) const override { return false; }
  [[nodiscard]] int compareTo(Word stored) const override { return types_.compare(word(), stored); }

 private:
  Word make() override { return word(); }

  const Types& types_;
};

}  // namespace juc::internal::hash_map
