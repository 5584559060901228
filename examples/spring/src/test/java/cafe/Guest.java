package cafe;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import org.springframework.mock.web.MockHttpSession;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;

/** Orders within one HTTP session. */
class Guest {
    private final MockHttpSession session = new MockHttpSession();
    private final MockMvc cafe;

    Guest(WebApplicationContext context) {
        cafe = MockMvcBuilders.webAppContextSetup(context).build();
    }

    String order(String drink) throws Exception {
        return cafe.perform(get("/order").param("drink", drink).session(session)).andReturn().getResponse().getContentAsString();
    }
}
