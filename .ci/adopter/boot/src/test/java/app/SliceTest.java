package app;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.test.web.servlet.MockMvc;

@WebMvcTest
class SliceTest {
  @Test
  void theSliceBindsPathsToo(@Autowired MockMvc mvc) throws Exception {
    mvc.perform(get("/docs/none")).andExpect(status().isNotFound());
  }
}
