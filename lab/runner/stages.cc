// A CompletableFuture. A stage's function is a task, whose name is also the stage's and its value.

#include "juc/executors/completable_future.h"
#include "juc/executors/internal/completable/signaller.h"
#include "juc/internal/support/describe.h"
#include "lab/runner/world.h"

namespace juc::lab {
namespace {

namespace completable = internal::completable;

std::string simpleName(const std::type_info& type) {
  const std::string name = internal::typeName(type);
  return name.substr(name.rfind(':') + 1);
}

struct StageSubject : Subject {
  using Text = CompletableFuture<std::string>;

  explicit StageSubject(World& owner) : world(owner) {
    on("get/", [this] { return own().get(); });
    on("get/d", [this](const Arguments& given) { return own().get(given.time(0)); });
    on("join/", [this] { return own().join(); });
    on("complete/e", [this](const Arguments& given) { return own().complete(given.label(0)); });
    on("completeExceptionally/",
       [this] { return own().completeExceptionally(RuntimeException()); });
    on("cancel/b", [this](const Arguments& given) { return own().cancel(given.flag(0)); });
    on("isDone/", [this] { return own().isDone(); });
    on("isCancelled/", [this] { return own().isCancelled(); });
    on("getNumberOfDependents/", [this] { return own().getNumberOfDependents(); });
    adds("thenApply/s",
         [this](auto function, const Arguments&) { return own().thenApply(function); });
    adds("handle/s", [this](auto function, const Arguments&) { return own().handle(function); });
    adds("exceptionally/s",
         [this](auto function, const Arguments&) { return own().exceptionally(function); });
    adds("thenApplyAsync/sx", [this](auto function, const Arguments& given) {
      return own().thenApplyAsync(function, *world.subject(given.text(1)).asExecutor());
    });
    adds("thenCombine/os", [this](auto function, const Arguments& given) {
      return own().thenCombine(named(given.text(0)).own(), function);
    });
    adds("applyToEither/os", [this](auto function, const Arguments& given) {
      return own().applyToEither(named(given.text(0)).own(), function);
    });
  }

  template <class Add>
  void adds(const char* signature, Add add) {
    on(signature, [this, add](const Arguments& given) {
      Task& task = world.task(given.text(given.kinds().find('s')));
      named(task.label).future =
          add([&task](const auto&... /*arguments*/) { return task(); }, given);
    });
  }

  [[nodiscard]] const Text& own() const {
    if (!future) throw NullPointerException("the call that makes this stage has not returned");
    return *future;
  }

  [[nodiscard]] StageSubject& named(const std::string& name) const {
    return static_cast<StageSubject&>(world.subject(name));
  }

  void report() override {
    if (!future) return;
    completable::Result* result = future->peek().result.load();
    field("result", result == nullptr ? "null"
                    : result->ex      ? kindOf(result->ex)
                                      : *completable::valueIn<std::string>(*result));
    Words nodes;
    for (auto node = future->peek().stack.load(); node; node = node->next.load()) {
      const completable::Completion& completion = *node;
      nodes.push_back(ownerOf(completion) + ":" + simpleName(typeid(completion)));
    }
    list("stack", nodes);
  }

  static std::string kindOf(const std::exception_ptr& failure) {
    try {
      std::rethrow_exception(failure);
    } catch (const std::exception& thrown) {
      return simpleName(typeid(thrown));
    }
  }

  /// The thread that it wakes, or the stage that it completes.
  [[nodiscard]] std::string ownerOf(const completable::Completion& node) const {
    if (!node.isLive()) return "dead";
    if (const auto* signaller = dynamic_cast<const completable::Signaller*>(&node))
      return nameOf(signaller->thread.get());
    const auto* second = dynamic_cast<const completable::CoCompletion*>(&node);
    const auto& base =
        second != nullptr ? *second->base_ : static_cast<const completable::UniCompletion&>(node);
    for (const auto& [name, subject] : world.subjects) {
      const auto* stage = dynamic_cast<const StageSubject*>(subject.get());
      if (stage != nullptr && stage->future && stage->future->stage_ == base.dep) return name;
    }
    return "new";
  }

  World& world;
  /// Empty until the call that makes it has returned.
  std::optional<Text> future;
};

}  // namespace

std::unique_ptr<Subject> makeStage(World& world, const std::string& type, const Options& options) {
  if (type != "CompletableFuture") return nullptr;
  auto made = std::make_unique<StageSubject>(world);
  if (!options.contains("task")) made->future.emplace();
  return made;
}

}  // namespace juc::lab
