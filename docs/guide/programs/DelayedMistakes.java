import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;

/** Four ways to get a Delayed element wrong, on a clock that main moves by hand. */
public class DelayedMistakes {
  static long now = 0; // In nanoseconds.

  static class Correct implements Delayed {
    long deadline;

    Correct(long seconds) { deadline = now + SECONDS.toNanos(seconds); }

    public long getDelay(TimeUnit unit) { return unit.convert(deadline - now, NANOSECONDS); }

    public int compareTo(Delayed other) { return Long.signum(deadline - ((Correct) other).deadline); }
  }

  static class Constant extends Correct {
    Constant() { super(1); }

    public long getDelay(TimeUnit unit) { return unit.convert(1, SECONDS); }
  }

  static class WrongUnit extends Correct {
    WrongUnit(long seconds) { super(seconds); }

    public long getDelay(TimeUnit unit) { return NANOSECONDS.toMillis(deadline - now); }
  }

  static class Cast extends Correct {
    Cast(long seconds) { super(seconds); }

    public int compareTo(Delayed other) { return (int) (deadline - ((Correct) other).deadline); }
  }

  public static void main(String[] arguments) {
    DelayQueue<Correct> queue = new DelayQueue<>();
    queue.put(new Constant());
    now += SECONDS.toNanos(3600);
    System.out.println("1. an hour later, poll gives " + queue.poll());

    System.out.println("2. for a delay of 5 s, take would wait "
        + new WrongUnit(5).getDelay(NANOSECONDS) + " ns");

    queue.clear();
    queue.put(new Cast(1));
    queue.put(new Cast(4));
    System.out.println("3. of 1 s and 4 s, the head has " + queue.peek().getDelay(SECONDS) + " s");

    queue.clear();
    Correct first = new Correct(1);
    queue.put(first);
    queue.put(new Correct(2));
    first.deadline += SECONDS.toNanos(60);
    now += SECONDS.toNanos(3);
    System.out.println("4. the second element is due, and poll gives " + queue.poll());
  }
}
