import static org.objectweb.asm.Opcodes.*;

import java.lang.instrument.*;
import java.security.ProtectionDomain;
import java.util.*;
import org.objectweb.asm.*;

/**
 * Adds calls of Hooks to the installed JDK's own classes, in memory: at each method's entry and
 * exit, in each loop, and where they park, spin, synchronize or read the clock.
 *
 * <p>It changes one step. Like the port and later JDKs, await makes the lock's queue its first node
 * (JDK-8066859). Otherwise the next thread to queue would go round once more than the port's does.
 */
public final class Agent implements ClassFileTransformer {
  /** For a name such as `ReentrantLock.Sync#lock`, its number. */
  static final Map<String, Integer> METHODS = new HashMap<>();

  private static final Set<String> CLASSES = new HashSet<>();
  private static final Map<String, String> REPLACED = Map.of(
      "java/lang/System.nanoTime", "nanoTime", "java/lang/Thread.interrupted", "interrupted",
      "java/lang/Thread.yield", "spin", "java/lang/Thread.onSpinWait", "spin",
      "java/lang/System.currentTimeMillis", "currentTimeMillis",
      "java/util/concurrent/locks/LockSupport.parkUntil", "parkUntil");
  private static final String AQS = "java/util/concurrent/locks/AbstractQueuedSynchronizer";
  private static final String CONDITION = AQS + "$ConditionObject";
  private static Instrumentation instrumentation;

  public static void premain(String unused, Instrumentation given) {
    instrumentation = given;
  }

  static void instrument() throws UnmodifiableClassException {
    METHODS.forEach((method, number) -> {
      CLASSES.add(method.split("[.#]")[0]);
      if (method.startsWith("ConcurrentHashMap")) Trace.MAP_METHODS.set(number);
    });
    // Loading a class may use a map, so the hooks must be ready before the map has any.
    Hooks.loop();
    instrumentation.addTransformer(new Agent(), true);
    List<Class<?>> loaded = new ArrayList<>();
    for (Class<?> each : instrumentation.getAllLoadedClasses()) {
      if (isWatched(each.getName().replace('.', '/'))) loaded.add(each);
    }
    instrumentation.retransformClasses(loaded.toArray(new Class<?>[0]));
  }

  private static String simpleName(String path) {
    return path.substring(path.lastIndexOf('/') + 1).replace('$', '.');
  }

  private static boolean isWatched(String path) {
    if (path == null || !path.startsWith("java/util/") || path.contains("$$")) return false;
    String name = simpleName(path);
    return CLASSES.contains(name.contains(".") ? name.substring(0, name.indexOf('.')) : name);
  }

  @Override
  public byte[] transform(Module module, ClassLoader loader, String path, Class<?> redefined,
      ProtectionDomain domain, byte[] bytes) {
    if (!isWatched(path)) return null;
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(new ClassVisitor(ASM9, writer) {
      @Override
      public MethodVisitor visitMethod(int access, String name, String descriptor,
          String signature, String[] exceptions) {
        String method = simpleName(path).concat("#").concat(name);
        // Hooks.unpark reports that one, unless there is no thread to unpark.
        Integer number = method.equals("LockSupport#unpark") ? null : METHODS.get(method);
        return new Watcher(super.visitMethod(access, name, descriptor, signature, exceptions),
            number, name.equals("enableWait") && path.equals(CONDITION), path.endsWith("/Phaser"));
      }
    }, ClassReader.EXPAND_FRAMES);
    return writer.toByteArray();
  }

  private static final class Watcher extends MethodVisitor {
    private final Integer number;
    private final boolean makesHead;

    /** Whether its spins end by themselves, though they are longer than the lab's patience. */
    private final boolean spinsLong;

    private final Label start = new Label();
    private final Set<Label> passed = new HashSet<>();

    Watcher(MethodVisitor next, Integer number, boolean makesHead, boolean spinsLong) {
      super(ASM9, next);
      this.number = number;
      this.makesHead = makesHead;
      this.spinsLong = spinsLong;
    }

    private void hook(String name, String descriptor) {
      super.visitMethodInsn(INVOKESTATIC, "Hooks", name, descriptor, false);
    }

    @Override
    public void visitCode() {
      super.visitCode();
      if (makesHead) {
        super.visitVarInsn(ALOAD, 0);
        super.visitFieldInsn(GETFIELD, CONDITION, "this$0", "L" + AQS + ";");
        hook("makeHead", "(Ljava/lang/Object;)V");
      }
      if (number == null) return;
      super.visitLdcInsn(number);
      hook("enter", "(I)V");
      super.visitLabel(start);
    }

    @Override
    public void visitInsn(int opcode) {
      if (number != null && opcode >= IRETURN && opcode <= RETURN) hook("exit", "()V");
      if (opcode == MONITORENTER || opcode == MONITOREXIT) {
        super.visitInsn(DUP);
        hook(opcode == MONITORENTER ? "monitorEnter" : "monitorExit", "(Ljava/lang/Object;)V");
      }
      super.visitInsn(opcode);
    }

    @Override
    public void visitLabel(Label label) {
      passed.add(label);
      super.visitLabel(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      if (passed.contains(target)) hook("loop", "()V");
      super.visitJumpInsn(opcode, target);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor,
        boolean isInterface) {
      String callee = owner.concat(".").concat(name);
      if (spinsLong && name.equals("onSpinWait")) return;
      if (REPLACED.containsKey(callee)) {
        hook(REPLACED.get(callee), descriptor);
        return;
      }
      if (callee.equals("jdk/internal/misc/Unsafe.park")) hook("park", "(J)J");
      if (callee.equals("jdk/internal/misc/Unsafe.unpark")) {
        hook("unpark", "(Ljava/lang/Object;)Ljava/lang/Object;");
      }
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }

    /** An exception leaves the method too. */
    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      if (number != null) {
        Label handler = new Label();
        super.visitTryCatchBlock(start, handler, handler, null);
        super.visitLabel(handler);
        super.visitFrame(F_NEW, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
        hook("exit", "()V");
        super.visitInsn(ATHROW);
      }
      super.visitMaxs(maxStack, maxLocals);
    }
  }
}
