// The map and the copy-on-write list.

#include <charconv>

#include "juc/collections/concurrent_hash_map.h"
#include "juc/collections/copy_on_write_array_list.h"
#include "juc/collections/internal/hash_map/tree_bin.h"
#include "lab/runner/world.h"

namespace juc::lab {
namespace {

namespace hash_map = internal::hash_map;

struct Key {
  Key(const Arguments& given) : rank(given.number(0)), label(given.label(0)) {}
  bool operator==(const Key& other) const { return rank == other.rank; }
  bool operator<(const Key& other) const { return rank < other.rank; }

  int rank;
  std::string label;
};

/// Java's `hashCode` of an Integer, or else of a String.
struct HashCode {
  std::size_t operator()(const Key& key) const {
    int number = 0;
    const char* end = key.label.data() + key.label.size();
    const auto [stop, error] = std::from_chars(key.label.data(), end, number);
    if (stop == end && error == std::errc()) return static_cast<std::uint32_t>(number);
    std::uint32_t hash = 0;
    for (const char byte : key.label) hash = 31 * hash + static_cast<unsigned char>(byte);
    return hash;
  }
};

struct MapSubject : Subject {
  using Map = ConcurrentHashMap<Key, std::int64_t, HashCode>;

  MapSubject(World& world, const std::string& capacity)
      : map(capacity == "default" ? Map() : Map(std::stoi(capacity))) {
    on("get/e", [this](const Arguments& given) { return map.get(given); });
    on("containsKey/e", [this](const Arguments& given) { return map.containsKey(given); });
    on("put/ei", [this](const Arguments& given) { return map.put(given, given.number(1)); });
    on("putIfAbsent/ei",
       [this](const Arguments& given) { return map.putIfAbsent(given, given.number(1)); });
    on("replace/ei",
       [this](const Arguments& given) { return map.replace(given, given.number(1)); });
    on("remove/e", [this](const Arguments& given) { return map.remove(given); });
    on("merge/ei",
       [this](const Arguments& given) { return map.merge(given, given.number(1), std::plus<>()); });
    on("computeIfAbsent/eit", [this, &world](const Arguments& given) {
      return map.computeIfAbsent(given, [&](const Key& /*key*/) {
        world.task(given.text(2))();
        return given.number(1);
      });
    });
    on("size/", [this] { return map.size(); });
    on("isEmpty/", [this] { return map.isEmpty(); });
    on("clear/", [this] { map.clear(); });
  }

  void report() override {
    const hash_map::Map& inside = map.map_;
    field("count", show(inside.sumCount()));
    field("sizeCtl", show(inside.sizeCtl_.load()));
    field("transferIndex", show(inside.transferIndex_.load()));
    list("table", binsOf(inside.table_.load()));
    list("nextTable", binsOf(inside.nextTable_.load()));
  }

  static Words binsOf(hash_map::Table* table) {
    Words bins;
    for (int index = 0; table != nullptr && index < table->length; ++index)
      bins.push_back(describe(hash_map::tabAt(*table, index)));
    return bins;
  }

  /// The bin's kind, whether it is locked, and its entries.
  static std::string describe(const hash_map::Node* node) {
    if (node == nullptr) return "empty";
    std::string text = Words{"list", "forwarding", "tree", "reserved"}.at(-std::min(node->hash, 0));
    if (node->monitor.state_.load() != 0) text += ", locked";
    if (node->hash == hash_map::TREEBIN)
      node = static_cast<const hash_map::TreeBin*>(node)->first.load();
    for (; node != nullptr && node->hash >= 0; node = node->next.load()) {
      text += ":" + Map::Keys::Form::view(node->key).label + "=" +
              show(Map::Values::view(node->val.load()));
    }
    return text;
  }

  Map map;
};

struct ListSubject : Subject {
  using List = CopyOnWriteArrayList<std::string>;
  using Iterator = internal::CowIterator<std::string>;

  ListSubject() {
    on("add/e", [this](const Arguments& given) { return elements.add(given.label(0)); });
    on("addIfAbsent/e",
       [this](const Arguments& given) { return elements.addIfAbsent(given.label(0)); });
    on("remove/e", [this](const Arguments& given) { return elements.remove(given.label(0)); });
    on("contains/e", [this](const Arguments& given) { return elements.contains(given.label(0)); });
    on("get/i", [this](const Arguments& given) { return elements.get(given.number(0)); });
    on("set/ie",
       [this](const Arguments& given) { return elements.set(given.number(0), given.label(1)); });
    on("size/", [this] { return elements.size(); });
    on("clear/", [this] { elements.clear(); });
    on("iterator/", [this] { iterators[currentActor->name] = elements.begin(); });
    on("hasNext/", [this] { return own() != Iterator(); });
    on("next/", [this] {
      if (own() == Iterator()) throw NoSuchElementException("the iterator is at its end");
      return *own()++;
    });
  }

  Iterator& own() {
    if (!iterators.contains(currentActor->name)) throw NullPointerException("it has no iterator");
    return iterators[currentActor->name];
  }

  void report() override {
    list("elements", elements.toArray());
    for (const auto& [name, place] : iterators)
      list(name + "'s iterator", Words(place, Iterator()));
  }

  List elements;
  /// Each thread's latest.
  std::map<std::string, Iterator> iterators;
};

}  // namespace

std::unique_ptr<Subject> makeCollection(World& world, const std::string& type,
                                        const Options& options) {
  if (type == "CopyOnWriteArrayList") return std::make_unique<ListSubject>();
  if (type != "ConcurrentHashMap") return nullptr;
  return std::make_unique<MapSubject>(world, options.at("initialCapacity"));
}

}  // namespace juc::lab
