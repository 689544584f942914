/** A future that tests its state and then writes it, and so can end twice. */
public class CancelWithoutCas {
  volatile String state = "NEW";
  String result;

  void set(String value) {
    if (!state.equals("NEW")) return;
    gap.run(); // Any other thread may run here.
    result = value;
    state = "NORMAL";
  }

  boolean cancel() {
    if (!state.equals("NEW")) return false;
    state = "CANCELLED";
    return true;
  }

  final Runnable gap = () -> {
    Thread canceller = new Thread(() -> {
      System.out.println("cancel returned " + cancel());
      System.out.println("the state is " + state);
    });
    canceller.start();
    while (canceller.isAlive()) Thread.yield();
  };

  public static void main(String[] arguments) {
    CancelWithoutCas future = new CancelWithoutCas();
    future.set("42");
    System.out.println("the state is " + future.state + ", with the result " + future.result);
  }
}
