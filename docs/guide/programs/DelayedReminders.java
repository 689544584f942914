import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;

/** A correct element for a DelayQueue. */
public class DelayedReminders {
  record Reminder(String text, long deadline) implements Delayed {
    @Override
    public long getDelay(TimeUnit unit) {
      return unit.convert(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
      return Long.signum(deadline - ((Reminder) other).deadline);
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    DelayQueue<Reminder> queue = new DelayQueue<>();
    long now = System.nanoTime();
    queue.put(new Reminder("in an hour", now + TimeUnit.HOURS.toNanos(1)));
    queue.put(new Reminder("in 40 ms", now + TimeUnit.MILLISECONDS.toNanos(40)));
    queue.put(new Reminder("in 20 ms", now + TimeUnit.MILLISECONDS.toNanos(20)));
    System.out.println("take: " + queue.take().text());
    System.out.println("take: " + queue.take().text());
    System.out.println("poll: " + queue.poll());
    System.out.println("peek: " + queue.peek().text());
    System.out.println("size: " + queue.size());
  }
}
