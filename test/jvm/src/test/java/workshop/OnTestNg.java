package workshop;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.testng.AbstractTestNGSpringContextTests;
import org.testng.annotations.Test;

@ContextConfiguration(classes = Workshop.class)
public class OnTestNg extends AbstractTestNGSpringContextTests {
    @Autowired Workshop.Bench bench;

    @Test
    public void takes() {
        assertNotNull(bench.take());
    }
}
