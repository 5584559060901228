package cafe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.web.context.WebApplicationContext;

/** The property makes Spring start a second context, and build every singleton again. */
@SpringBootTest(properties = "cafe.price=2")
class HappyHourTest {
    @Autowired
    WebApplicationContext context;

    @Test
    void drinksAreCheaper() throws Exception {
        assertThat(new Guest(context).order("tea")).endsWith("2 euros");
    }
}
