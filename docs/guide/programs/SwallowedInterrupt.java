/** A catch block that drops an interrupt, beside one that keeps it. */
public class SwallowedInterrupt {
  static void pauseAndSwallow() {
    try {
      Thread.sleep(1);
    } catch (InterruptedException ignored) {
      // The request to stop ends here.
    }
  }

  static void pauseAndRestore() {
    try {
      Thread.sleep(1);
    } catch (InterruptedException stop) {
      Thread.currentThread().interrupt();
    }
  }

  static int countRounds(Runnable pause) {
    int rounds = 0;
    while (rounds < 5 && !Thread.currentThread().isInterrupted()) {
      rounds++;
      if (rounds == 2) Thread.currentThread().interrupt(); // Stands for another thread's request.
      pause.run();
    }
    return rounds;
  }

  public static void main(String[] arguments) {
    System.out.println("swallowed: " + countRounds(SwallowedInterrupt::pauseAndSwallow) + " rounds");
    System.out.println("restored: " + countRounds(SwallowedInterrupt::pauseAndRestore) + " rounds");
  }
}
