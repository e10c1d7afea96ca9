package dev.strictpath;

import static dev.strictpath.testing.Checks.put;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each misuse is compiled beside a twin that differs in one word and must compile. */
class TypesTest {
  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          StrictPath<%s> p = uploads.join("x");                    | Uploads     | Assets | incompatible types
          VirtualPath<%s> p = uploads.toVirtual().join("x");       | Uploads     | Assets | incompatible types
          uploads.join("x").createSymbolicLink(%s.root());         | uploads     | assets | incompatible types
          %s<Uploads> p = uploads.join("x");                       | StrictPath  | VirtualPath | incompatible types
          Files.readString(uploads.join("x")%s);                   | .interopPath() | '' | readString
          Files.readString(uploads.toVirtual().join("x")%s);       | .interopPath() | '' | readString
          java.io.Serializable s = uploads.join("x")%s;            | .toString() | ''     | incompatible types
          StrictPath<Uploads> p = %s;                              | uploads.root() | new StrictPath<Uploads>(null, null) | is not public
          VirtualPath<Uploads> p = %s;                             | uploads.toVirtual().root() | new VirtualPath<Uploads>(null, null) | is not public
          abstract class Forged extends %s {}                      | Object      | ValidatedPath<Uploads> | sealed
          uploads%s.readString();                                  | .root()     | ''     | cannot find symbol
          """)
  void misuseDoesNotCompile(String statement, String right, String wrong, String error)
      throws IOException {
    assertThat(compile(statement.formatted(right))).isEmpty();
    assertThat(compile(statement.formatted(wrong))).contains(error);
  }

  private String compile(String statement) throws IOException {
    String source =
        """
        import dev.strictpath.*;
        import java.nio.file.*;
        class Use {
          interface Uploads {}
          interface Assets {}
          void use(PathBoundary<Uploads> uploads, PathBoundary<Assets> assets) throws Exception { %s }
        }
        """
            .formatted(statement);
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    String file = put(temp.resolve("Use.java"), source).toString();
    ToolProvider.getSystemJavaCompiler()
        .run(
            null, errors, errors, "-proc:none", "-cp", System.getProperty("java.class.path"), file);
    return errors.toString(UTF_8);
  }
}
