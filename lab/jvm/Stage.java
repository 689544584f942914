import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.*;
import java.util.concurrent.*;

/** A CompletableFuture of the scenario, as in lab/runner/stages.cc. */
final class Stage implements Subject {
  /** Null until the call that makes it has returned. */
  private CompletableFuture<String> future;

  Stage(boolean isDeclared) {
    if (isDeclared) future = new CompletableFuture<>();
  }

  public String call(World world, String name, List<String> words) throws Exception {
    Objects.requireNonNull(future);
    List<String> texts = words.stream().map(word -> word.substring(2)).toList();
    if (words.stream().anyMatch(word -> word.startsWith("s"))) return depend(world, name, texts);
    return String.valueOf(switch (name) {
      case "get" ->
          texts.isEmpty() ? future.get() : future.get(Long.parseLong(texts.get(0)), NANOSECONDS);
      case "join" -> future.join();
      case "complete" -> future.complete(Subject.labelOf(words.get(0)));
      case "completeExceptionally" -> future.completeExceptionally(new RuntimeException());
      case "cancel" -> future.cancel(texts.get(0).equals("true"));
      case "isDone" -> future.isDone();
      case "isCancelled" -> future.isCancelled();
      default -> future.getNumberOfDependents();
    });
  }

  private String depend(World world, String name, List<String> texts) {
    boolean hasOther = name.equals("thenCombine") || name.equals("applyToEither");
    Task task = world.tasks.get(texts.get(hasOther ? 1 : 0));
    CompletableFuture<String> other =
        hasOther ? Objects.requireNonNull(((Stage) world.objects.get(texts.get(0))).future) : null;
    ((Stage) world.objects.get(task.label)).future = switch (name) {
      case "thenApply" -> future.thenApply(value -> task.callUnchecked());
      case "thenApplyAsync" -> future.thenApplyAsync(
          value -> task.callUnchecked(), (Executor) world.objects.get(texts.get(1)));
      case "thenCombine" -> future.thenCombine(other, (left, right) -> task.callUnchecked());
      case "applyToEither" -> future.applyToEither(other, value -> task.callUnchecked());
      case "handle" -> future.handle((value, thrown) -> task.callUnchecked());
      default -> future.exceptionally(thrown -> task.callUnchecked());
    };
    return "";
  }

  public void report(World world) {
    if (future == null) return;
    Object result = Inspector.read(future, "result");
    Inspector.field("result", result == null || result instanceof String ? result
        : Inspector.read(result, "ex").getClass().getSimpleName());
    Inspector.list("stack", Inspector.walk(Inspector.read(future, "stack"), "next", node -> {
      String kind = node.getClass().getSimpleName();
      Object named = kind.equals("CoCompletion") ? Inspector.read(node, "base") : node;
      if (kind.equals("Signaller")) {
        Thread thread = Inspector.read(node, "thread");
        return (thread == null ? "dead" : thread.getName()) + ":" + kind;
      }
      return nameOf(world, named == null ? null : Inspector.read(named, "dep")) + ":" + kind;
    }));
  }

  private static String nameOf(World world, Object dependent) {
    if (dependent == null) return "dead";
    for (var each : world.objects.entrySet()) {
      if (each.getValue() instanceof Stage stage && stage.future == dependent) return each.getKey();
    }
    return "new";
  }
}
