import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** Runs javac's parser alone, and prints {@code FILE:LINE:} for each error. */
public class Errors {
    public static void main(String[] paths) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        DiagnosticListener<JavaFileObject> listener = report -> {
            if (report.getKind() == Diagnostic.Kind.ERROR) {
                System.out.println(report.getSource().getName() + ":" + report.getLineNumber() + ":");
            }
        };
        var manager = compiler.getStandardFileManager(listener, null, null);
        List<String> options = List.of("-proc:none", "-Xmaxerrs", "100000000");
        var files = manager.getJavaFileObjects(paths);
        ((JavacTask) compiler.getTask(null, manager, listener, options, null, files)).parse();
    }
}
