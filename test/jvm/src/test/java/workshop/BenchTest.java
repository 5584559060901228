package workshop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig(Workshop.class)
class BenchTest {
    @Autowired Workshop.Bench bench;

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void takesNewNails(int round) {
        assertNotSame(bench.nail, bench.take());
    }

    @Nested
    class Options {
        @Test
        void keepsItsArgLine() {
            assertEquals("kept", System.getProperty("own.option"));
        }
    }
}
