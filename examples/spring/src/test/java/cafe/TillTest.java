package cafe;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** Set up as OrderTest is, so the two share one context. */
@SpringBootTest
class TillTest {
    @Autowired
    Till till;

    @Test
    void everyOrderGetsTheSameTicket() {
        assertThat(till.ringUp()).isEqualTo(till.ringUp());
    }
}
