import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Runs scenarios on the JDK's own classes, by the protocol of lab/study/runner.py. */
public final class Runner {
  private static final PrintWriter OUT =
      new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));

  private static World world;

  public static void main(String[] unused) {
    try {
      var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      for (String line = input.readLine(); line != null; line = input.readLine()) {
        obey(line.split(" "));
      }
    } catch (Throwable failure) {
      failure.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  static void print(String kind, Object name, Object... columns) {
    printList(kind, name, Arrays.asList(columns));
  }

  static void printList(String kind, Object name, List<?> columns) {
    StringBuilder line = new StringBuilder(kind).append('\t').append(name);
    for (Object column : columns) line.append('\t').append(column);
    OUT.println(line);
  }

  private static void obey(String[] words) throws Exception {
    switch (words[0]) {
      case "method" -> Agent.METHODS.put(words[2], Integer.parseInt(words[1]));
      case "mark" ->
        Trace.MARKS.merge(Trace.key(Integer.parseInt(words[1]), Integer.parseInt(words[2])),
            Integer.parseInt(words[3]), (left, right) -> left | right);
      case "reset" -> {
        if (world == null) Agent.instrument();
        Forks.resetProbes();
        world = new World();
      }
      case "task" -> world.tasks.put(words[1], new Task(words[1], Long.parseLong(words[2])));
      case "new" -> {
        Map<String, String> options = new HashMap<>();
        for (int index = 3; index < words.length; index += 2) {
          options.put(words[index], words[index + 1]);
        }
        world.objects.put(words[1], Calls.construct(world, words[2], options));
      }
      case "follow" ->
        world.follow(words[1], Integer.parseInt(words[2]), Integer.parseInt(words[3]));
      case "call", "inside" -> {
        world.step(words[1], words[0].equals("inside"), words[2], words[3],
            List.of(words).subList(4, words.length));
        world.scheduler.settle();
      }
      case "resume" -> {
        world.scheduler.resume(world.threads.get(words[1]));
        world.scheduler.settle();
      }
      case "advance" -> world.scheduler.advance(Long.parseLong(words[1]));
      case "wait" -> world.scheduler.waitOut(Long.parseLong(words[1]));
      default -> {
        world.report();
        OUT.println(".");
        OUT.flush();
      }
    }
  }
}
