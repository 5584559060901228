package workshop;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import org.junit.Test;
import org.junit.runner.RunWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.junit4.SpringRunner;

@SuppressWarnings("deprecation")
@RunWith(SpringRunner.class)
@ContextConfiguration(classes = Workshop.class)
public class OnJUnit4 {
    @Autowired Workshop.Bench bench;

    @Test
    public void takes() {
        assertNotNull(bench.take());
    }
}
