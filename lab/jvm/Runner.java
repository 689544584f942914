import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Runs scenarios on the JDK's own classes, by the protocol of lab/study/runner.py. */
public final class Runner {
  static final PrintWriter OUT =
      new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));

  public static void main(String[] unused) {
    try {
      var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      World world = new World();
      for (String line = input.readLine(); line != null; line = input.readLine()) {
        world = obey(world, line.split(" "));
      }
    } catch (Exception failure) {
      failure.printStackTrace();
      System.exit(1);
    }
    System.exit(0);
  }

  static World obey(World world, String[] words) throws Exception {
    switch (words[0]) {
      case "reset" -> {
        world.abandon();
        return new World();
      }
      case "task" -> world.tasks.put(words[1], new Task(words[1]));
      case "new" -> {
        Map<String, String> options = new HashMap<>();
        for (int index = 3; index < words.length; index += 2) {
          options.put(words[index], words[index + 1]);
        }
        world.objects.put(words[1], Calls.construct(world, words[2], options));
      }
      default -> {
        if (words[0].equals("step")) {
          world.step(words[1], Long.parseLong(words[2]), words[3], words[4],
              List.of(words).subList(5, words.length));
        }
        world.report();
        OUT.println(".");
        OUT.flush();
      }
    }
    return world;
  }
}
