package app;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class AppTest {
  @Value("${local.server.port}")
  int port;

  @Autowired App.Site site;

  @Test
  void downloadsBodiesAndFailures() throws Exception {
    site.index().writeString("0123456789");
    String get = "/docs/index.txt";
    HttpResponse<String> whole = expect(200, get, null, "Accept", "text/html,*/*");
    assertThat(whole.body()).isEqualTo("0123456789");
    assertThat(whole.headers().firstValue("Content-Type")).contains("text/plain");
    String tag = whole.headers().firstValue("ETag").orElseThrow();
    expect(304, get, null, "If-None-Match", tag);
    expect(304, "/static/index.txt", null, "If-None-Match", tag);
    expect(200, get, null, "Accept", "text/*");
    expect(304, "/tagged/index.txt", null, "If-None-Match", "\"mine\"");
    assertThat(
            expect(200, "/tagged/index.txt", null, "Accept", "*/*")
                .headers()
                .allValues("Content-Type"))
        .containsExactly("text/xml");
    assertThat(expect(206, get, null, "Range", "bytes=8-").body()).isEqualTo("89");
    assertThat(expect(206, get, null, "Range", "bytes=8-", "If-Range", tag).body()).isEqualTo("89");
    assertThat(expect(200, get, null, "Range", "bytes=8-", "If-Range", "\"old\"").body())
        .isEqualTo("0123456789");
    assertThat(expect(416, get, null, "Range", "bytes=99-").body()).isEmpty();
    HttpResponse<String> anew = expect(200, get, null, "Range", "bytes=99-", "If-Range", "\"old\"");
    assertThat(anew.headers().firstValue("Content-Range")).isEmpty();
    expect(412, get, null, "If-Match", "\"old\"");
    assertThat(expect(404, "/docs/none", null, "Accept", "*/*").body()).contains("no such file");

    for (String user : new String[] {"ann", "bob"}) {
      expect(200, "/copy", "{'from':'index.txt','to':'../copy'}", "User", user);
      assertThat(Path.of("target/homes", user, "copy")).hasContent("0123456789");
    }
    HttpResponse<String> refused =
        expect(403, "/copy", "{'from':'../homes/bob/copy','to':'x'}", "User", "ann");
    assertThat(refused.headers().firstValue("Content-Type")).contains("application/problem+json");
    assertThat(refused.body()).contains("\"status\":403").doesNotContain("target", "null");
  }

  private HttpResponse<String> expect(int status, String target, String json, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + target)).headers(headers);
    if (json != null) {
      request
          .header("Content-Type", "application/json")
          .POST(HttpRequest.BodyPublishers.ofString(json.replace('\'', '"')));
    }
    HttpResponse<String> response =
        HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
    return response;
  }
}
