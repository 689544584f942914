import java.util.concurrent.locks.StampedLock;

/** A reader without a lock sees half of a transfer, and `validate` tells it so. */
public class TornRead {
  final StampedLock lock = new StampedLock();
  int checking = 100;
  int savings = 0;

  void save(int amount) {
    long stamp = lock.writeLock();
    checking -= amount;
    savings += amount;
    lock.unlockWrite(stamp);
  }

  void printTotal(Runnable gap) {
    long stamp = lock.tryOptimisticRead();
    int first = checking;
    gap.run(); // Any other thread may run here.
    int second = savings;
    System.out.println("total " + (first + second) + ", valid: " + lock.validate(stamp));
  }

  public static void main(String[] arguments) {
    TornRead account = new TornRead();
    account.printTotal(() -> {});
    account.printTotal(() -> account.save(30));
  }
}
