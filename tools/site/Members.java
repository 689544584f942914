import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.File;
import java.util.*;
import java.util.stream.Collectors;
import javax.tools.*;

/**
 * Lists the classes, fields and methods of the given Java files. Each line has a name, its first and
 * last line, and for a class its supertypes, separated by tabs.
 */
public final class Members {
  private final CompilationUnitTree unit;
  private final SourcePositions positions;

  private Members(CompilationUnitTree unit, SourcePositions positions) {
    this.unit = unit;
    this.positions = positions;
  }

  public static void main(String[] paths) throws Exception {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    var files = compiler.getStandardFileManager(null, null, java.nio.charset.StandardCharsets.UTF_8);
    var task = (JavacTask) compiler.getTask(null, files, problem -> {}, null, null,
        files.getJavaFileObjectsFromFiles(Arrays.stream(paths).map(File::new).toList()));
    for (CompilationUnitTree unit : task.parse()) {
      Members members = new Members(unit, Trees.instance(task).getSourcePositions());
      for (Tree type : unit.getTypeDecls()) {
        if (type instanceof ClassTree declared) members.list("", declared);
      }
    }
  }

  private void list(String outer, ClassTree type) {
    String name = outer + type.getSimpleName();
    List<Tree> parents = new ArrayList<>(type.getImplementsClause());
    if (type.getExtendsClause() != null) parents.add(type.getExtendsClause());
    print(name, type, join(parents));
    for (Tree member : type.getMembers()) {
      if (member instanceof ClassTree inner) list(name + ".", inner);
      if (member instanceof VariableTree field) print(name + "#" + field.getName(), field, "");
      if (member instanceof MethodTree method) {
        var own = method.getReturnType() == null ? type.getSimpleName() : method.getName();
        var parameters = method.getParameters().stream().map(VariableTree::getType).toList();
        print(name + "#" + own + "(" + join(parameters) + ")", method, "");
      }
    }
  }

  private static String join(List<? extends Tree> types) {
    return types.stream().map(Tree::toString).collect(Collectors.joining(","));
  }

  private void print(String name, Tree tree, String parents) {
    LineMap lines = unit.getLineMap();
    System.out.println(name + "\t" + lines.getLineNumber(positions.getStartPosition(unit, tree))
        + "\t" + lines.getLineNumber(positions.getEndPosition(unit, tree)) + "\t" + parents);
  }
}
