package cafe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.web.context.WebApplicationContext;

@SpringBootTest
class OrderTest {
    @Autowired
    WebApplicationContext context;

    @Test
    void aRegularGetsANewTrayAndKeepsTheCard() throws Exception {
        Guest regular = new Guest(context);
        assertThat(regular.order("tea")).startsWith("[tea], stamp 1");
        assertThat(regular.order("mocha")).startsWith("[mocha], stamp 2");
    }

    @Test
    void aNewGuestGetsANewCard() throws Exception {
        assertThat(new Guest(context).order("latte")).startsWith("[latte], stamp 1");
    }
}
