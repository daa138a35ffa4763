import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Runs javac's parser alone. It prints a line for each file: its first error, or nothing. */
public class Judge {
    public static void main(String[] paths) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        Map<JavaFileObject, String> errors = new HashMap<>();
        DiagnosticListener<JavaFileObject> listener = report -> {
            if (report.getKind() == Diagnostic.Kind.ERROR) {
                String message = report.getMessage(Locale.ROOT).replaceAll("\\s+", " ");
                errors.putIfAbsent(report.getSource(), report.getLineNumber() + ": " + message);
            }
        };
        StandardJavaFileManager manager =
            compiler.getStandardFileManager(listener, Locale.ROOT, StandardCharsets.UTF_8);
        Iterable<? extends JavaFileObject> files = manager.getJavaFileObjects(paths);
        List<String> options = List.of("-source", "17", "-proc:none", "-Xmaxerrs", "100000000");
        ((JavacTask) compiler.getTask(null, manager, listener, options, null, files)).parse();
        for (JavaFileObject file : files) {
            System.out.println(errors.getOrDefault(file, ""));
        }
    }
}
