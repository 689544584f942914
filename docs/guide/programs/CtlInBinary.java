/** Prints values of a pool's ctl, with a space between the state's bits and the count's. */
public class CtlInBinary {
  static void show(String name, int value) {
    String bits = String.format("%32s", Integer.toBinaryString(value)).replace(' ', '0');
    System.out.printf("%-12s %s %s %11d%n", name, bits.substring(0, 3), bits.substring(3), value);
  }

  public static void main(String[] arguments) {
    String[] states = {"RUNNING", "SHUTDOWN", "STOP", "TIDYING", "TERMINATED"};
    for (int i = 0; i < states.length; i++) show(states[i], (i - 1) << 29);

    int mask = (1 << 29) - 1;
    int ctl = (-1 << 29) + 5;
    System.out.println();
    show("ctl", ctl);
    show("COUNT_MASK", mask);
    show("its count", ctl & mask);
    show("~COUNT_MASK", ~mask);
    show("its state", ctl & ~mask);
  }
}
